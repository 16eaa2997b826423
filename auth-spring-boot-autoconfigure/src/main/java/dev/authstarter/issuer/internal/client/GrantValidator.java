package dev.authstarter.issuer.internal.client;

import java.util.List;

import dev.authstarter.session.internal.SessionRow;

/**
 * Keeps what a third party's session rests on, such as the person's consent, for as long
 * as that session.
 */
public interface GrantValidator {

	/**
	 * Called before each pay-out. It throws {@code invalid_grant} if the basis is gone.
	 */
	void validate(SessionRow row, Grant grant);

	static GrantValidator all(List<GrantValidator> leases) {
		return (row, grant) -> leases.forEach((some) -> some.validate(row, grant));
	}

}
