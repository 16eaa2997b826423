auth:
  providers:
    link:
