package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Optional;

import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.PendingSignIn;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;

/** The read-only view of a pending sign-in that a step is given. */
record DefaultPendingSignIn(PendingSignInState state, ActiveFlow flow, SessionCodec codec) implements PendingSignIn {

	@Override
	public String subject() {
		return this.state.subject();
	}

	@Override
	public <T> Optional<T> properties(Class<T> type) {
		return this.codec.decode(this.state.draft().type(), this.state.draft().properties())
			.filter(type::isInstance)
			.map(type::cast);
	}

	@Override
	public Identity identity() {
		return StoredIdentity.of(this.state.draft()).orElseThrow().toIdentity();
	}

	@Override
	public Optional<String> clientId() {
		return this.flow.clientId();
	}

	@Override
	public List<String> amr() {
		return this.state.draft().assurance().amr();
	}

	@Override
	public boolean remembered() {
		return this.state.has(PendingSignInState.REMEMBERED);
	}

}
