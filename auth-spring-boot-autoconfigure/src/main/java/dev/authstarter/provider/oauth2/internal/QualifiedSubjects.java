package dev.authstarter.provider.oauth2.internal;

import dev.authstarter.signin.Identity;

/**
 * Prefixes a subject with its organization, for providers whose ids are unique only
 * within one.
 */
final class QualifiedSubjects {

	private QualifiedSubjects() {
	}

	static Identity qualify(String organization, Identity identity) {
		return Identity.withSubject(organization + ":" + identity.subject())
			.provenEmail(identity.email().orElse(null))
			.name(identity.name().orElse(null))
			.picture(identity.picture().orElse(null))
			.claims(identity.claims())
			.tokens(identity.tokens())
			.build();
	}

}
