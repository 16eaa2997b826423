auth:
  base-url: https://books.example.com
  public-paths: ["/"]
  secret: ${BOOKSHOP_SECRET}
  store.type: jdbc
  keys.private-key: ${BOOKSHOP_KEY}
  providers:
    github: { client-id: "${BOOKSHOP_GITHUB_ID}", client-secret: "${BOOKSHOP_GITHUB_SECRET}" }
    link: { type: link }
    password:
  account.actions: [change-password, change-email, export, delete]
  audit: { enabled: true, new-device-notice: true }
  console.authority: ROLE_ADMIN
