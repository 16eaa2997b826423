auth.secret: ${ONLY_IN_PRODUCTION}
