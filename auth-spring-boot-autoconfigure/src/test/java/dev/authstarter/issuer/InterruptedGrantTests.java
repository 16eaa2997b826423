package dev.authstarter.issuer;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import static dev.authstarter.fixtures.OAuthApp.refreshToken;
import static org.assertj.core.api.Assertions.assertThat;

/** The session is revoked, or the store fails, between a grant's store calls. */
class InterruptedGrantTests extends TokenEndpointTests {

	private final InterceptingStore store = new InterceptingStore();

	@Override
	protected TestApp.Builder configure() {
		return this.store.into(super.configure());
	}

	@Test
	void codeOfASessionRevokedMeanwhileGivesNoTokens() {
		String code = this.web.code();
		this.store.before("replace session", () -> sessions().revokeAll("id-ada@example.com"));

		assertRefused(this.web.exchange(code), 400, "invalid_grant");
	}

	@Test
	void refreshOfASessionRevokedMeanwhileGivesNoTokens() {
		String token = refreshToken(this.web.signIn());
		this.store.before("replace session", () -> sessions().revokeAll("id-ada@example.com"));

		assertRefused(this.web.refresh(token), 400, "invalid_grant");
	}

	@Test
	void storeOutageAsksForARetryAndSpendsNothing() {
		String token = refreshToken(this.web.signIn());
		this.store.before("replace session", () -> {
			throw new StoreUnavailableException("The store is away", null);
		});

		Answer answer = this.web.refresh(token);

		assertRefused(answer, 503, "temporarily_unavailable");
		assertThat(answer.header("Retry-After")).isEqualTo("5");
		advance(100);
		assertThat(this.web.refresh(token).status()).isEqualTo(200);
	}

}
