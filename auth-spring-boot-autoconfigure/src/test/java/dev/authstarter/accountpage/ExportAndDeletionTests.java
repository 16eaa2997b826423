package dev.authstarter.accountpage;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.account.AccountData;
import dev.authstarter.message.SecurityNotice;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.SignInException;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.http.HttpSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

class ExportAndDeletionTests extends AccountActionTests {

	private final Notes notes = new Notes();

	@Override
	protected TestApp.Builder configure() {
		return super.configure().bean(Notes.class, this.notes).bean(Basket.class, new Basket());
	}

	@BeforeEach
	void resetNotes() {
		this.notes.deleted.clear();
		this.notes.broken = false;
	}

	private boolean hasPassword() {
		return this.app.bean(PasswordStore.class).find(this.email).isPresent();
	}

	@Test
	void exportIsADownloadOfTheAccountsDataWithoutSecrets() {
		Answer download = form("export").submit();
		assertThat(download.header("Content-Disposition")).isEqualTo("attachment; filename=\"account.json\"");
		assertThat(download.header("Cache-Control")).contains("no-store");
		assertThat(download.header("Content-Type")).isEqualTo("application/json");
		assertThat(download.json().at("/notes/0/text").asString()).isEqualTo("Note of id-" + this.email);
		assertThat(download.json().at("/sessions/0/id").asString()).isNotEmpty();
		assertThat(download.body()).doesNotContain(PASSWORD, this.ada.cookies().get("auth-token"));
		assertThat(this.account.act("export").json().has("notes")).isTrue();
	}

	@Test
	void exportIsNeverAStoredReply() {
		Answer form = form("export");
		List<Answer> downloads = Race.run(2, (index) -> submitAsBrowser(form, "auth_form", "same"));
		assertThat(downloads).extracting((download) -> download.json().at("/notes/0/read").asInt())
			.doesNotHaveDuplicates()
			.doesNotContain(0);
	}

	@Test
	void exportFollowsReauthentication() {
		advance(Duration.ofMinutes(11));
		assertThat(this.account.act("export").error()).isEqualTo("insufficient_user_authentication");
		Answer form = reauthenticate(this.ada.post(PAGE, "action", "export").follow(), "Downloading your data");
		assertThat(form.submit().json().has("notes")).isTrue();
	}

	@Test
	void exportIsLimitedToTenAnHour() {
		IntStream.range(0, 10).forEach((index) -> assertThat(this.account.act("export").status()).isEqualTo(200));
		Answer limited = submitAsBrowser(form("export")).follow();
		assertThat(limited.status()).isEqualTo(429);
		assertThat(limited.header("Retry-After")).isEqualTo("3600");
		assertThat(limited.html().select("h1").text()).isEqualTo("Download your data");
		assertThat(AccountScript.call(byPassword(PASSWORD).visitor(), PAGE, "export").status()).isEqualTo(429);
	}

	@Test
	void bothNeedTheAccountsMfa() {
		Visitor remembered = withoutMfa();
		for (String action : List.of("export", "delete")) {
			assertThat(AccountScript.call(remembered, PAGE, action, "confirm", "true").header("WWW-Authenticate"))
				.contains("acr_values");
		}
		assertThat(hasPassword()).isTrue();
	}

	@Test
	void neitherRunsOnAGetOrACrossSitePost() {
		for (String action : List.of("export", "delete")) {
			assertThat(this.ada.get(PAGE + "?confirm=true&action=" + action).html().select("form[method=post]"))
				.hasSize(1);
			assertThat(this.ada.request("POST", PAGE)
				.from("https://elsewhere.example")
				.form("action", action, "confirm", "true")
				.send()
				.error()).isEqualTo("cross_site");
		}
		assertThat(hasPassword()).isTrue();
	}

	@Test
	void deletionEndsTheAccountAndSaysSoOnReloadBackAndASecondSubmit() {
		Visitor laptop = byPassword(PASSWORD).visitor();
		this.ada.get("/public/basket?item=tea");
		assertThat(this.ada.get("/public/basket").body()).isEqualTo("tea");
		Answer form = form("delete");
		assertThat(form.html().select("#consequences").text()).contains(this.email);

		Answer redirect = submitAsBrowser(form, "confirm", "true");

		assertThat(this.ada.cookies()).doesNotContainKey("auth-token");
		assertThat(List.of(redirect.follow(), redirect.follow(), form("delete"),
				submitAsBrowser(form, "confirm", "true").follow()))
			.allSatisfy((page) -> assertThat(page.html().select("h1").text()).isEqualTo("Your account was deleted"));
		assertThat(this.ada.get("/public/basket").body()).isEqualTo("empty");
		assertThat(isSignedIn(laptop)).isFalse();
		assertThat(hasPassword()).isFalse();
		assertThat(this.notes.deleted).contains("id-" + this.email);
		assertThat(this.notices).extracting(SecurityNotice::to, SecurityNotice::kind)
			.containsExactly(tuple(this.email, "account-deleted"));
	}

	@Test
	void doubleSubmitWithTheOldCookieDeletesOnce() {
		Answer form = form("delete");
		List<Answer> copies = Stream.generate(() -> new Answer(this.ada.copy(), form.url(), form.response()))
			.limit(3)
			.toList();
		List<Answer> answers = new ArrayList<>(
				Race.run(2, (index) -> submitAsBrowser(copies.get(index), "confirm", "true")));
		answers.add(submitAsBrowser(copies.get(2), "confirm", "true"));
		assertThat(answers).allSatisfy((answer) -> assertThat(answer.follow().html().select("#deleted")).hasSize(1));
		assertThat(this.notices).hasSize(1);
	}

	@Test
	void deletionNeedsConfirmationAndARecentSignIn() {
		assertThat(this.account.act("delete").error()).isEqualTo("invalid_request");
		assertThat(this.account.act("delete", "confirm", "false").error()).isEqualTo("invalid_request");
		advance(Duration.ofMinutes(11));
		Answer form = reauthenticate(this.ada.post(PAGE, "action", "delete", "confirm", "true").follow(),
				"Deleting your account");
		assertThat(form.html().select("input[name=confirm]")).hasSize(1);
		assertThat(hasPassword()).isTrue();
		assertThat(this.account.act("delete", "confirm", "true").json().get("deleted").asBoolean()).isTrue();
		assertThat(hasPassword()).isFalse();
	}

	@Test
	void formDoesNotDeleteAnAccountThatSignedInSinceItWasShown() {
		Answer form = form("delete");
		this.shop.signIn(this.ada, "other-" + this.email);
		assertThat(submitAsBrowser(form, "confirm", "true").follow().error()).isEqualTo("another_account");
		assertThat(this.notes.deleted).isEmpty();
	}

	@Test
	void onlyABrowserThatDeletedItsAccountIsToldSo() {
		assertThat(this.app.visitor().get(PAGE + "?action=deleted").location()).contains("redirect_to");
		form("delete").submit("confirm", "true");
		this.shop.signIn(this.ada, "other-" + this.email);
		Answer form = form("delete");
		this.ada.post("/auth/logout");
		assertThat(form.submit("confirm", "true").location()).contains("redirect_to");
	}

	@Test
	void refusalByTheApplicationIsShownAndEndsNothing() {
		this.notes.lastOwner = "id-" + this.email;

		assertThat(submitAsBrowser(form("delete"), "confirm", "true").follow().error()).isEqualTo("last_owner");

		assertThat(isSignedIn(this.ada)).isTrue();
		assertThat(hasPassword()).isTrue();
		assertThat(this.notes.deleted).isEmpty();
	}

	@Test
	void failedDeletionSaysSoAndCanBeRepeated() {
		this.notes.broken = true;
		Answer failed = submitAsBrowser(form("delete"), "confirm", "true");
		assertThat(failed.status()).isEqualTo(500);
		assertThat(failed.html().text()).contains("The deletion was not completed");
		assertThat(this.notices).isEmpty();

		this.notes.broken = false;
		Answer form = failed.click("#retry")
			.follow()
			.click("[data-provider=password]")
			.follow()
			.submit("email", this.email, "password", PASSWORD)
			.follow();

		assertThat(form.submit("confirm", "true").follow().html().select("#deleted")).hasSize(1);
		assertThat(hasPassword()).isFalse();
	}

	static class Notes implements AccountData {

		final List<String> deleted = new CopyOnWriteArrayList<>();

		private final AtomicInteger reads = new AtomicInteger();

		volatile boolean broken;

		volatile String lastOwner;

		@Override
		public void beforeDelete(String subject) {
			if (subject.equals(this.lastOwner)) {
				throw new SignInException("last_owner", "The user is an organisation's last owner");
			}
		}

		@Override
		public void delete(String subject) {
			if (this.broken) {
				throw new IllegalStateException("The test has failed this deletion");
			}
			this.deleted.add(subject);
		}

		@Override
		public Map<String, ?> export(String subject) {
			return Map.of("notes", List
				.of(Map.of("text", "Note of " + subject, "at", Instant.EPOCH, "read", this.reads.incrementAndGet())));
		}

	}

	@RestController
	static class Basket {

		@GetMapping("/public/basket")
		Object basket(HttpSession session, @RequestParam Optional<String> item) {
			item.ifPresent((chosen) -> session.setAttribute("item", chosen));
			return Objects.requireNonNullElse(session.getAttribute("item"), "empty");
		}

	}

}
