# One machine:    docker compose up
# With Redis:     docker compose --profile cluster up --scale worker=4 api worker
#
# The ports are published on loopback alone, which is why these may run without keys.
# Set KRYLOVD_API_KEYS before you publish them more widely.

x-krylovd: &krylovd
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  # Each process sizes itself by these. Without them, every worker would claim the whole machine.
  mem_limit: ${MEMORY:-4g}
  cpus: ${CPUS:-2}

x-access: &access
  KRYLOVD_API_KEYS: ${KRYLOVD_API_KEYS:-}
  KRYLOVD_NAMED_KEYS: ${KRYLOVD_NAMED_KEYS:-}
  KRYLOVD_CORS_ORIGINS: ${KRYLOVD_CORS_ORIGINS:-}
  KRYLOVD_ALLOW_UNAUTHENTICATED: 'true'
  KRYLOVD_ALLOWED_HOSTS: krylovd,api

x-cluster: &cluster
  <<: *krylovd
  profiles: [cluster]
  depends_on:
    redis:
      condition: service_healthy

services:
  krylovd:
    <<: *krylovd
    environment: *access
    ports: ['127.0.0.1:8080:8080']
    volumes: ['data:/data']

  api:
    <<: *cluster
    environment:
      <<: *access
      KRYLOVD_ROLE: api
      KRYLOVD_REDIS_URL: redis://redis:6379
      KRYLOVD_RETENTION_BYTES: ${KRYLOVD_RETENTION_BYTES:-1000000000}
    ports: ['127.0.0.1:8081:8080']

  worker:
    <<: *cluster
    environment:
      KRYLOVD_ROLE: worker
      KRYLOVD_REDIS_URL: redis://redis:6379
      KRYLOVD_RETENTION_BYTES: ${KRYLOVD_RETENTION_BYTES:-1000000000}
      KRYLOVD_API_KEYS: ${KRYLOVD_API_KEYS:-}
      KRYLOVD_NAMED_KEYS: ${KRYLOVD_NAMED_KEYS:-}

  redis:
    image: redis:7-alpine
    profiles: [cluster]
    restart: unless-stopped
    command: redis-server --appendonly yes --appendfsync always --maxmemory ${REDIS_DATA:-3gb} --maxmemory-policy noeviction
    # Rewriting its log takes Redis up to twice its data.
    mem_limit: ${REDIS_MEMORY:-6g}
    volumes: ['redis:/data']
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  redis:
