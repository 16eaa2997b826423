package dev.authstarter.signin.internal.completion;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.StoredIdentity;

/** Ends a person's session once {@code auth.allowed-emails} no longer admits them. */
public final class AllowedEmailsPolicy implements SessionPolicy {

	private final AllowedEmails allowed;

	public AllowedEmailsPolicy(AllowedEmails allowed) {
		this.allowed = allowed;
	}

	@Override
	public boolean allowsRenewal(SessionRow row) {
		SessionRow.Source source = row.source();
		boolean madeByApplication = source.provider() == null && row.delivery() != SessionRow.Delivery.CLIENT;
		if (this.allowed.allows(null) || madeByApplication) {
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
