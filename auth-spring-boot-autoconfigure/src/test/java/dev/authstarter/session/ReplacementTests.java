package dev.authstarter.session;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.ReplaceController;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Bytes;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class ReplacementTests extends ShopTests {

	private static final InterceptingStore STORE = new InterceptingStore();

	@Override
	protected TestApp.Builder configure() {
		return STORE.into(Shop.app(ReplaceController.class).properties("auth.session.max-lifetime=10d"));
	}

	private static void assertRefused(Answer answer) {
		assertThat(answer.status()).isEqualTo(403);
		assertThat(answer.setCookies()).isEmpty();
	}

	/** Revokes as another node would, bypassing this node's cache. */
	private void removeRowsOf(String subject) {
		AuthStore store = this.app.bean(AuthStore.class);
		store.list("session", Bytes.digest(subject)).forEach((entry) -> store.take(entry.key()));
	}

	@Test
	void newRecordHoldsForTheRestOfTheRequestAndAVisitorWithNoSessionGetsOne() {
		assertThat(signedIn("ada@example.com").post("/replace", "role", "EDITOR").body()).contains("ROLE_EDITOR");
		assertThat(this.ada.post("/public/enter").body()).isEqualTo("user");
		assertThat(this.ada.get("/").body()).isEqualTo("guest");
	}

	@Test
	void recordTooLargeForTheCookieLeavesTheOldSession() {
		Visitor browser = signedIn("large@example.com");
		assertThat(browser.post("/replace", "role", "x".repeat(4000)).status()).isEqualTo(500);
		assertThat(browser.get("/").body()).isEqualTo("large@example.com");
		assertThat(sessions().list("id-large@example.com")).hasSize(1);
	}

	@Test
	void sessionRevokedOnAnotherNodeIsNotReplaced() {
		Visitor browser = signedIn("elsewhere@example.com");
		browser.get("/");
		removeRowsOf("id-elsewhere@example.com");
		assertRefused(browser.post("/replace"));
		assertThat(sessions().list("id-elsewhere@example.com")).isEmpty();
	}

	@Test
	void sessionRevokedWhileItIsReplacedLeavesNone() {
		Visitor browser = signedIn("during@example.com");
		STORE.before("putIfAbsent session", () -> sessions().revokeAll("id-during@example.com"));
		assertRefused(browser.post("/replace"));
		assertThat(sessions().list("id-during@example.com")).isEmpty();
	}

	@Test
	void revokeAllFindsASessionThatIsReplacedMeanwhile() {
		Visitor browser = signedIn("dodging@example.com");
		STORE.before("take session", () -> assertThat(browser.post("/replace").status()).isEqualTo(200));
		assertThat(sessions().revokeAll("id-dodging@example.com")).isEqualTo(1);
		assertThat(browser.fetch("/api/me").status()).isEqualTo(401);
	}

	@Test
	void revokeAllDoesNotTrustOneEmptyListing() {
		STORE.before("list session", () -> STORE.before("list session", () -> sessions().create(User.of("late"))));
		assertThat(sessions().revokeAll("id-late")).isEqualTo(1);
	}

	@Test
	void replacingKeepsTheAgeAndTheMaximum() {
		Visitor browser = signedIn("aged@example.com");
		Instant signedInAt = this.app.clock().instant();
		advance(Duration.ofDays(6));
		browser.post("/replace");
		assertThat(sessions().list("id-aged@example.com")).singleElement()
			.extracting(SessionInfo::createdAt, SessionInfo::expiresAt)
			.containsExactly(signedInAt, signedInAt.plus(Duration.ofDays(10)));
		String longLived = sessions().create(User.of("key"), Duration.ofDays(30));
		advance(Duration.ofDays(10));
		assertRefused(withCookie(longLived).post("/replace"));
		assertThat(sessions().verify(longLived)).isPresent();
	}

	@Test
	void revokeAllGivesUpOnASubjectThatKeepsSigningIn() {
		AtomicInteger left = new AtomicInteger(100);
		STORE.before("list session", new Runnable() {
			@Override
			public void run() {
				if (left.getAndDecrement() > 0) {
					sessions().create(User.of("restless"));
					STORE.before("list session", this);
				}
			}
		});

		int revoked = sessions().revokeAll("id-restless");
		left.set(0);

		assertThat(revoked).isEqualTo(20);
	}

	@Test
	void cookieThatTheNewOneOverwritesIsRevokedToo() {
		Visitor browser = signedIn("cookie@example.com");

		browser.request("POST", "/replace").bearer(sessions().create(User.of("bearer@example.com"))).send();

		assertThat(sessions().list("id-cookie@example.com")).isEmpty();
	}

	@Test
	void replacingNeedsNoStore() {
		try (TestApp stateless = Shop.app(ReplaceController.class)
			.properties("auth.store.type=none", "auth.keys.private-key=" + Pems.generate("EC", 256))
			.start()) {
			Visitor browser = stateless.visitor();
			browser.post("/public/enter");

			assertThat(browser.post("/replace", "role", "EDITOR").body()).contains("ROLE_EDITOR");
			assertThat(stateless.bean(AuthStore.class).list("session", Bytes.digest("id-guest")))
				.as("nothing piles up in memory")
				.isEmpty();
		}
	}

}
