# For Traefik's file provider. Add "bad-ips@file" to the middlewares of each router to guard.
# Traefik answers 500 while the hunter is down: its forwardAuth cannot let requests in on failure.
http:
  middlewares:
    bad-ips:
      forwardAuth:
        address: http://127.0.0.1:9472/check
        authRequestHeaders: [Cookie, Authorization]
