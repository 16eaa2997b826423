server.address: 127.0.0.1
management.endpoints.web.exposure.include: health, auditevents
auth:
  providers:
    login: { type: spring-security }
    passkey:
  second-factor.mode: optional
