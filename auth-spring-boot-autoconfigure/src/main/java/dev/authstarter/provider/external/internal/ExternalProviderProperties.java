package dev.authstarter.provider.external.internal;

import org.jspecify.annotations.Nullable;

/**
 * The external provider.
 *
 * @param loginUrl Path or URL that starts your own login, such as
 * /saml2/authenticate/corp.
 * @param allowCrossSitePost Whether another site may post the login, which must then
 * prevent login CSRF itself. SAML, CAS and OAuth 2.0 logins of Spring Security always
 * may.
 */
record ExternalProviderProperties(@Nullable String loginUrl, @Nullable Boolean allowCrossSitePost) {
}
