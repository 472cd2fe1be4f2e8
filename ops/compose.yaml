# One broker, a matcher and a projector, for trying Strikebook out. See docs/kafka.md.
name: strikebook

x-strikebook: &strikebook
  build:
    context: ..
    dockerfile: ops/Dockerfile
  volumes:
    - ledger:/ledger

x-service: &service
  <<: *strikebook
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    init:
      condition: service_completed_successfully

services:
  broker:
    image: apache/kafka:4.3.2
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka:/var/lib/kafka/data
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://broker:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@broker:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server broker:19092 --list
      interval: 5s
      retries: 24

  init:
    <<: *strikebook
    command: init --kafka broker:19092
    depends_on:
      broker:
        condition: service_healthy

  matcher:
    <<: *service
    command: match --follow

  projector:
    <<: *service
    command: project --follow

volumes:
  kafka:
  ledger:
