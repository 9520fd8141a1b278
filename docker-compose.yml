# Tripod for a team, on one machine. It needs three secrets in .env: see docs/running.md.
name: tripod

x-tripod: &tripod
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    DATABASE_URL: postgresql://tripod:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/tripod
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set it in .env}@redis:6379/0
    TRIPOD_SECRET_KEY: ${TRIPOD_SECRET_KEY:?Set it in .env}
    TRIPOD_URL: ${TRIPOD_URL:-http://localhost:8000}
    TRIPOD_HOSTS: ${TRIPOD_HOSTS:-}
    TRIPOD_SMTP_URL: ${TRIPOD_SMTP_URL:-}
    TRIPOD_MAIL_FROM: ${TRIPOD_MAIL_FROM:-}
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  migrate:
    <<: *tripod
    command: [tripod, migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *tripod
    command: [tripod, web, --host, 0.0.0.0, --port, "8000"]
    ports: ["${TRIPOD_LISTEN:-127.0.0.1:8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *tripod
    command: [tripod, worker]
    healthcheck:
      test: [CMD, tripod, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 60s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: tripod
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, which the image opens only once it has made the database.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, tripod]
      interval: 5s
      start_period: 30s

  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    # Nothing in Redis needs to outlast it.
    command: [redis-server, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?Set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s

volumes:
  database:
