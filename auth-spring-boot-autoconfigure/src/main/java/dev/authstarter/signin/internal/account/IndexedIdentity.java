package dev.authstarter.signin.internal.account;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.account.internal.ResolvedAccount.ProviderIdentity;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.UserStoreProvider;
import org.jspecify.annotations.Nullable;

/**
 * An identity that has signed in to a subject, as the {@link AccountIndex} stores it.
 *
 * @param subject its id at the provider
 * @param username set if a {@link UserStoreProvider} authenticated it
 * @param sessionId the session whose sign-in added it
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record IndexedIdentity(String provider, String subject, @Nullable String email, @Nullable String phone,
		@Nullable String username, String sessionId) {

	/** Empty if the session had no sign-in, or if somebody else signed in to it. */
	static Optional<IndexedIdentity> of(SessionRow row) {
		return StoredIdentity.of(row)
			.filter((identity) -> !row.actsForAnotherSubject())
			.map((identity) -> new IndexedIdentity(identity.provider(), identity.subject(), identity.email(),
					identity.phone(), UserStoreProvider.hasUsername(identity.claims()) ? identity.name() : null,
					row.id()));
	}

	ProviderIdentity id() {
		return new ProviderIdentity(this.provider, this.subject);
	}

	/** The first is the one under which the built-in session type stores its factors. */
	List<String> addresses() {
		return Stream.of(this.email, this.phone).filter(Objects::nonNull).toList();
	}

	boolean hasSameNames(IndexedIdentity other) {
		return id().equals(other.id()) && addresses().equals(other.addresses())
				&& Objects.equals(this.username, other.username);
	}

	/**
	 * A provider that does not know users by their address has not reported the new one.
	 */
	IndexedIdentity afterEmailChange(String newEmail) {
		boolean isSubject = this.subject.equals(this.email);
		return new IndexedIdentity(this.provider, isSubject ? newEmail : this.subject, isSubject ? newEmail : null,
				this.phone, this.username, this.sessionId);
	}

	IndexedIdentity withoutEmail() {
		return new IndexedIdentity(this.provider, this.subject, null, this.phone, this.username, this.sessionId);
	}

	Map<String, String> export() {
		Map<String, String> json = new LinkedHashMap<>();
		json.put("provider", this.provider);
		json.put("subject", this.subject);
		Optional.ofNullable(this.email).ifPresent((value) -> json.put("email", value));
		Optional.ofNullable(this.phone).ifPresent((value) -> json.put("phone", value));
		Optional.ofNullable(this.username).ifPresent((value) -> json.put("username", value));
		return json;
	}

	@Override
	public String toString() {
		return "IndexedIdentity[" + this.provider + "]";
	}

}
