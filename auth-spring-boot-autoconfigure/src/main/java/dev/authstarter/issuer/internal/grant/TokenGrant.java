package dev.authstarter.issuer.internal.grant;

public abstract class TokenGrant implements TokenGrantHandler {

}
