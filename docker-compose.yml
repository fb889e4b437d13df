# Put POSTGRES_PASSWORD and FAMILIENARCHIV_URL into a file named .env; see docs/running.md.
name: familienarchiv

x-archive: &archive
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    DATABASE_URL: postgresql://familienarchiv@database:5432/familienarchiv
    # Beside the URL, so that it may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    FAMILIENARCHIV_BACKUPS: /backups
    FAMILIENARCHIV_URL: ${FAMILIENARCHIV_URL:-}
    FAMILIENARCHIV_HOSTS: ${FAMILIENARCHIV_HOSTS:-}
    FAMILIENARCHIV_PROXIES: ${FAMILIENARCHIV_PROXIES:-}
    FAMILIENARCHIV_SMTP_URL: ${FAMILIENARCHIV_SMTP_URL:-}
  volumes:
    - data:/data
    - ${BACKUP_FOLDER:-backups}:/backups

services:
  app:
    <<: *archive
    command: [familienarchiv, serve, --host, 0.0.0.0, --no-worker]
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      database:
        condition: service_healthy
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 15s
      start_period: 60s

  worker:
    <<: *archive
    command: [familienarchiv, worker]
    depends_on:
      app:
        condition: service_healthy
    healthcheck:
      test: [CMD, familienarchiv, worker, --check]
      interval: 60s
      start_period: 60s

  database:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    # A failed statement and its details would put the family's words into the log.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_min_messages=log, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: familienarchiv
      POSTGRES_DB: familienarchiv
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, familienarchiv]
      interval: 5s
      start_period: 30s

volumes:
  backups:
  data:
  database:
