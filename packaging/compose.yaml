# A daemon with its dashboard, beside PostgreSQL. docs/operations.md has the steps.
# Both ports are on this machine's loopback: the dashboard has no login, and this server no TLS.
name: colorbase

services:
  postgres:
    image: postgres:17
    command: [postgres, -c, jit=off, -c, work_mem=32MB]
    environment:
      POSTGRES_USER: colorbase
      POSTGRES_PASSWORD: &password ${COLORBASE_PASSWORD:?set it to a password for the registry's owner}
    ports: ["127.0.0.1:5433:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    shm_size: 256mb
    healthcheck:
      # Over TCP, since the server that makes the database answers on the socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, colorbase]
      interval: 2s
      retries: 60
    restart: unless-stopped

  colorbase:
    image: localhost/colorbase:latest
    pull_policy: never # "make image" builds it
    command: [daemon, --listen, "0.0.0.0:8080"]
    hostname: colorbase # runs record their host, which would otherwise change with the container
    environment:
      COLORBASE_DATABASE_URL: postgres://colorbase@postgres/colorbase
      PGPASSWORD: *password
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - data:/var/lib/colorbase
      # - ./config.toml:/etc/colorbase/config.toml:ro
    depends_on:
      postgres: {condition: service_healthy}
    cpu_shares: 100 # against the usual 1024, so that hunts yield
    stop_grace_period: 1m # the daemon records its runs first
    restart: unless-stopped

volumes:
  postgres:
  data:
