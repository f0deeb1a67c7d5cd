# UNTESTED: no container engine has run this. Put your host's name in badips.conf, then:
#   docker compose up -d
#   docker compose exec -T gatherer bad_ips enroll mail | ssh root@mail.example.net bad_ips init --join
services:
  gatherer:
    build:
      context: ../..
      dockerfile: infra/container/Containerfile
    restart: unless-stopped
    init: true
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 15s
    ports:
      - "9479:9479" # Redis over TLS, for the hunters
      - "127.0.0.1:9470:9470" # dashboard and metrics
    tmpfs: [/tmp]
    volumes:
      - ./badips.conf:/etc/bad_ips/badips.conf:ro
      - state:/var/lib/bad_ips

volumes:
  state:
