auth:
  providers:
    link:
    code:
    password:
    passkey:
  second-factor:
    mode: optional
  issuer:
    enabled: true
    single-sign-on: true
    clients:
      shop:
        redirect-uris: http://localhost:3000/callback
      tv:
        grants: [device_code, refresh_token]

# A real application keeps hashes, such as {bcrypt}..., in its database.
staff:
  pins:
    grace: "{noop}482913"
