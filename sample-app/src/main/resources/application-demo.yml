# Lets anyone at this machine sign in as anybody. The run command switches it on.
demo.port: 8089

sample:
  admin-emails: admin@example.com

auth:
  messages.sender: inbox
  providers:
    demo:
      type: oidc
      display-name: Demo Social
      issuer: http://127.0.0.1:${demo.port}/social
      client-id: sample
      client-secret: demo
  connections:
    acme:
      domains: [acme.example]
      oidc: { issuer: "http://127.0.0.1:${demo.port}/acme", client-id: sample, client-secret: demo }
