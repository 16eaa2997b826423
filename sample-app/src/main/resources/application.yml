server:
  address: 127.0.0.1

spring:
  application.name: sample-app
  datasource.url: jdbc:h2:file:./.data/sample
  sql.init:
    mode: always
    schema-locations: classpath:db/schema.sql
  messages:
    basename: texts/messages
    fallback-to-system-locale: false

auth:
  public-paths: ["/", "/script.html"]
  session:
    default-redirect: /dashboard
  ui:
    languages: en, es
    theme: { name: ocean, title: Sample, logo: /logo.svg, favicon: /logo.svg }

---
spring.config.activate.on-profile: "!client"

auth:
  providers:
    github:
      optional: true
      client-id: ${GITHUB_CLIENT_ID:}
      client-secret: ${GITHUB_CLIENT_SECRET:}
    google:
      optional: true
      client-id: ${GOOGLE_CLIENT_ID:}
    link:
    code:
    password:
    passkey:
      offer: true
  enterprise:
    enabled: true
  second-factor:
    mode: optional
    remember-browser: 30d
  account:
    actions: [change-password, change-email, export, delete]
  audit:
    enabled: true
    new-device-notice: true
  console:
    authority: ROLE_ADMIN
