package dev.authstarter.account;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Json;
import dev.authstarter.session.SessionContext;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import org.springframework.core.Ordered;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/** An application's own {@link AccountData} beans, with lazy initialization. */
class AccountsTests extends ShopTests {

	private final Notes last = new LastNotes();

	private final Notes first = new Notes("notes");

	private final Notes second = new Notes("drafts");

	private String subject;

	private String token;

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Impersonation.class)
			.properties("auth.keys.algorithm=ES256", "spring.main.lazy-initialization=true")
			.initializer((context) -> {
				context.getBeanFactory().registerSingleton("last", this.last);
				context.getBeanFactory().registerSingleton("notes", this.first);
				context.getBeanFactory().registerSingleton("drafts", this.second);
			});
	}

	@BeforeEach
	void createSession() {
		this.first.reset("notes");
		this.second.reset("drafts");
		this.token = sessions().create(User.of("u" + UUID.randomUUID()));
		this.subject = sessions().verify(this.token).orElseThrow().subject();
	}

	private Accounts accounts() {
		return this.app.bean(Accounts.class);
	}

	private boolean isSignedIn() {
		return !this.ada.request("GET", "/").bearer(this.token).send().body().equals("nobody");
	}

	@Test
	void revokeAllCallsEveryBeanBeforeTheSessionsEnd() {
		List<Boolean> signedIn = new ArrayList<>();
		this.first.onCall = (call) -> signedIn.add(isSignedIn());
		sessions().revokeAll(this.subject);
		assertThat(signedIn).containsExactly(true);
		assertThat(this.second.calls).containsExactly("revoke " + this.subject + " null");
		assertThat(isSignedIn()).isFalse();
	}

	@Test
	void revokeAllWhenABeanThrowsThenStillEndsTheSessionsAndRethrows() {
		this.first.onCall = (call) -> Assert.state(false, "broken");
		assertThatIllegalStateException().isThrownBy(() -> sessions().revokeAll(this.subject)).withMessage("broken");
		assertThat(this.second.calls).hasSize(1);
		assertThat(isSignedIn()).isFalse();
	}

	@Test
	void deleteEndsTheSessionsBeforeItDeletes() {
		List<Boolean> signedIn = new ArrayList<>();
		this.first.onCall = (call) -> {
			if (call.startsWith("delete")) {
				signedIn.add(isSignedIn());
			}
		};
		accounts().delete(this.subject);
		assertThat(signedIn).containsExactly(false);
	}

	@Test
	void deleteEndsASessionThatBeganDuringTheDeletion() {
		Object record = sessions().verify(this.token).orElseThrow().properties();
		this.first.onCall = (call) -> {
			if (call.startsWith("delete")) {
				this.token = sessions().create(record);
			}
		};
		accounts().delete(this.subject);
		assertThat(isSignedIn()).isFalse();
	}

	@Test
	void deleteWhenABeanThrowsThenLaterBeansWaitForTheRetry() {
		this.first.onCall = (call) -> Assert.state(!call.startsWith("delete"), "broken");
		assertThatIllegalStateException().isThrownBy(() -> accounts().delete(this.subject));
		assertThat(this.second.calls).doesNotContain("delete " + this.subject);
		assertThat(this.last.calls).doesNotContain("delete " + this.subject);
		assertThat(isSignedIn()).isFalse();

		this.first.reset("notes");
		accounts().delete(this.subject);
		assertThat(this.second.calls).contains("delete " + this.subject);
	}

	@Test
	void deleteEndsASessionThatTheSubjectMovedToAnother() {
		this.ada.request("POST", "/public/impersonate").bearer(this.token).send();
		assertThat(this.ada.get("/").body()).isNotEqualTo("nobody");
		accounts().delete(this.subject);
		assertThat(this.ada.get("/").body()).isEqualTo("nobody");
	}

	@Test
	void exportHasTheSessionsAndEveryBeansEntries() {
		JsonNode export = Json.tree(Json.write(accounts().export(this.subject)));
		assertThat(export.at("/sessions/0/subject").asString()).isEqualTo(this.subject);
		assertThat(export.propertyNames()).contains("notes", "drafts");
		assertThat(export.toString()).doesNotContain(this.token);
	}

	@Test
	void exportWhenTwoBeansUseOneKeyThenThrows() {
		this.second.reset("notes");
		assertThatIllegalStateException().isThrownBy(() -> accounts().export(this.subject))
			.withMessageContaining("'notes'");
	}

	@RestController
	record Impersonation(SessionContext context) {

		@PostMapping("/public/impersonate")
		void impersonate() {
			this.context.replace(User.of("customer"));
		}

	}

	private static final class LastNotes extends Notes implements Ordered {

		LastNotes() {
			super("last");
		}

		@Override
		public int getOrder() {
			return Ordered.LOWEST_PRECEDENCE;
		}

	}

	private static class Notes implements AccountData {

		final List<String> calls = new ArrayList<>();

		Consumer<String> onCall;

		private String key;

		Notes(String key) {
			reset(key);
		}

		final void reset(String exportKey) {
			this.key = exportKey;
			this.calls.clear();
			this.onCall = this.calls::add;
		}

		@Override
		public void revoke(String subject, String keptSessionId) {
			this.onCall.accept("revoke " + subject + " " + keptSessionId);
		}

		@Override
		public void delete(String subject) {
			this.onCall.accept("delete " + subject);
		}

		@Override
		public Map<String, ?> export(String subject) {
			return Map.of(this.key, List.of("Buy milk"));
		}

	}

}
