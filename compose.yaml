# surveycalc on PostgreSQL. Put POSTGRES_PASSWORD=… (letters and digits) in a file .env, then: docker compose up
services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: surveycalc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in the file .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "surveycalc"]
      interval: 5s
      retries: 12

  surveycalc:
    build: .
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy
    environment:
      DATABASE_URL: postgresql://surveycalc:${POSTGRES_PASSWORD}@database:5432/surveycalc
      SURVEYCALC_URL: ${SURVEYCALC_URL:-}
      SURVEYCALC_PROXY: ${SURVEYCALC_PROXY:-}
      SURVEYCALC_MAIL_FROM: ${SURVEYCALC_MAIL_FROM:-}
      EMAIL_URL: ${EMAIL_URL:-}
    ports:
      - "127.0.0.1:8000:8000"

volumes:
  database:
