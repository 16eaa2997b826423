package dev.authstarter.signin.internal.completion;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInPolicy;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.StoredIdentity;

/**
 * Applies {@code auth.allowed-emails} at sign-in and at renewal. Renewal reads the row,
 * since an imported or older session has no stored identity.
 */
public final class AllowedEmailsPolicy implements SignInPolicy, SessionPolicy {

	private final AllowedEmails allowed;

	public AllowedEmailsPolicy(AllowedEmails allowed) {
		this.allowed = allowed;
	}

	@Override
	public void check(SignIn signIn) {
		if (!signIn.machine() || !signIn.identity().provider().equals(ProviderRegistry.CLIENT_CREDENTIALS)) {
			this.allowed.require(signIn.identity().email().orElse(null));
		}
	}

	@Override
	public void admit(String subject) {
		// The rule is about addresses, which a subject does not tell.
	}

	@Override
	public boolean allowsRenewal(SessionRow row) {
		SessionRow.Source source = row.source();
		boolean madeByApplication = source.provider() == null && row.delivery() != SessionRow.Delivery.CLIENT;
		if (madeByApplication) {
			return true;
		}
		if (source.email() != null) {
			return this.allowed.allows(source.email());
		}
		// A row that was imported, or that an earlier release stored, may name no
		// address.
		return StoredIdentity.of(row)
			.map((identity) -> this.allowed.allows(identity.email()))
			.or(() -> Address.email(Json.tree(row.properties()).path("email").stringValue(""))
				.map((address) -> this.allowed.allows(address.value())))
			.orElse(true);
	}

}
