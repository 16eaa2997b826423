package dev.authstarter.signin.internal.completion;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.KeptIdentity;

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
		if (this.allowed.admits(null) || madeByApplication) {
			return true;
		}
		if (source.email() != null) {
			return this.allowed.admits(source.email());
		}
		// A row that was imported, or that an earlier release stored, may name no
		// address.
		return KeptIdentity.of(row)
			.map((identity) -> this.allowed.admits(identity.email()))
			.or(() -> Address.email(Json.tree(row.properties()).path("email").stringValue(""))
				.map((address) -> this.allowed.admits(address.value())))
			.orElse(true);
	}

}
