/**
 * A SAML 2.0 service provider for Web SSO, with the redirect binding for requests and the
 * POST binding for responses.
 */
@NullMarked
package dev.authstarter.saml.internal;

import org.jspecify.annotations.NullMarked;
