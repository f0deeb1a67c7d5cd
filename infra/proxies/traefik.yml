# For Traefik's file provider. Add "bad-ips@file" to the middlewares of each router to guard.
# Behind a CDN, list its ranges in the entry point's forwardedHeaders.trustedIPs, or Traefik drops X-Forwarded-For.
# Traefik answers 500 while the hunter is down, and after 30 seconds while it does not answer:
# its forwardAuth cannot let requests in on failure, and has no setting for the time-out.
http:
  middlewares:
    bad-ips:
      chain:
        middlewares: [bad-ips-clean, bad-ips-check]
    # A CDN passes these on from the visitor, who could name an open page in them.
    bad-ips-clean:
      headers:
        customRequestHeaders:
          X-Forwarded-Uri: ""
          X-Forwarded-Method: ""
    bad-ips-check:
      forwardAuth:
        address: http://127.0.0.1:9472/check
        # The guard gets all of X-Forwarded-For, with the peer last, and decides itself which hops to believe.
        trustForwardHeader: true
        authRequestHeaders: [Cookie, Authorization, User-Agent, Accept, X-Forwarded-For]
