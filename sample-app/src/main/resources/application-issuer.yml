auth:
  issuer:
    enabled: true
    clients:
      sample-client:
        redirect-uris: http://localhost:8081/auth/callback
