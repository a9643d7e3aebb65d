# PostgreSQL, the server and any number of workers. See docs/hosts/deployment.md.
#
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env
#   docker compose up --detach --scale worker=4

# Docker would otherwise keep each container's log for ever.
x-logging: &logging
  driver: json-file
  options:
    max-size: 10m
    max-file: "5"

x-corehill: &corehill
  build: .
  logging: *logging
  restart: unless-stopped
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 20s
  environment:
    COREHILL_DATABASE: postgresql://corehill@postgres:5432/corehill
    COREHILL_LOG_FORMAT: json
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put a password in .env, as the top of docker-compose.yml shows}
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:17-bookworm
    logging: *logging
    restart: unless-stopped
    environment:
      POSTGRES_USER: corehill
      POSTGRES_DB: corehill
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put a password in .env, as the top of docker-compose.yml shows}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the image first runs a temporary server on the socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=corehill]
      interval: 5s
      timeout: 5s
      retries: 12

  server:
    <<: *corehill
    command: [serve, --workers, "0"]
    ports:
      - ${PUBLISH_ON:-127.0.0.1}:7450:7450
      - ${PUBLISH_WEB_ON:-${PUBLISH_ON:-127.0.0.1}}:7451:7451
    volumes:
      - data:/data
      - cache:/cache
    healthcheck:
      test: [CMD, corehill-server, health]
      interval: 30s
      timeout: 20s
      start_period: 60s

  worker:
    <<: *corehill
    command: [worker, --workers, "${MATCHES_PER_WORKER:-1}"]
    volumes:
      - cache:/cache
    healthcheck:
      test: [CMD, corehill-server, workers, --here]
      interval: 60s
      timeout: 20s
      start_period: 60s

volumes:
  postgres:
  data:
  cache:
