package com.example.extensions;

import dev.authstarter.issuer.TokenContext;
import dev.authstarter.issuer.TokenCustomizer;

import org.springframework.stereotype.Component;

/** Tells clients which version of the terms the user has accepted. */
@Component
record TermsClaim(TermsStep terms) implements TokenCustomizer {

	@Override
	public void customize(TokenContext context) {
		if (context.tokenType() == TokenContext.TokenType.ID_TOKEN) {
			context.setClaim("terms_version", this.terms.acceptedVersion(context.subject()));
		}
	}

}
