package dev.authstarter.sample.account;

import dev.authstarter.sample.session.User;
import org.jspecify.annotations.Nullable;

/** The address is one that a provider has proven, never one that was only typed. */
public record Account(String id, String name, @Nullable String email, boolean admin) {

	public static final int MAX_NAME_LENGTH = 80;

	public User toSession() {
		return new User(this.id, this.name, this.email, this.admin);
	}

}
