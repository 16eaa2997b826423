package dev.authstarter.docs;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;

import dev.authstarter.issuer.ClientPolicy;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.sample.session.User;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.web.AuthConfigurer;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.web.SecurityFilterChain;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs the manual's examples that the sample has no use for. */
class RecipesTests {

	@Test
	void codeGoesOutBySmsToAllowedCountriesOnly() {
		Map<String, String> texts = new ConcurrentHashMap<>();
		try (TestApp app = TestApp.with(Texting.class)
			.bean(SmsGateway.class, texts::put)
			.properties("auth.providers.sms.type=code", "auth.providers.sms.mode=phone", "auth.providers.sms.region=GB",
					"auth.providers.sms.countries=GB,IE")
			.start()) {
			assertThat(app.visitor().post("/auth/sms/authorize", "phone", "+1 202 555 0123").error())
				.isEqualTo("invalid_claim");
			app.visitor().post("/auth/sms/authorize", "phone", "07400 123456");
			assertThat(texts).containsOnlyKeys("+447400123456");
			assertThat(texts.get("+447400123456")).matches("Your code is \\d{6}");
		}
	}

	@Test
	void securityNoticeGoesOutByAMailApi() {
		Map<String, String> codes = new ConcurrentHashMap<>();
		Map<String, String> mails = new ConcurrentHashMap<>();
		try (TestApp app = TestApp.with(Mailing.class)
			.bean(MailApi.class, (to, subject, text) -> mails.put(to, text))
			.bean(MessageSender.class, (message) -> codes.put(message.to(), message.secret()))
			.properties("auth.providers.password=")
			.start()) {
			app.visitor()
				.get("/auth/password/change")
				.submit("email", "ada@example.com")
				.submit("code", codes.get("ada@example.com"))
				.submit("password", "plum orchard kettle", "repeat", "plum orchard kettle");
			assertThat(mails.get("ada@example.com")).contains("A new password was set");
		}
	}

	@Test
	void importedHashSignsIn() {
		try (TestApp app = TestApp.with().properties("auth.providers.password=").start()) {
			PasswordStore passwords = app.bean(PasswordStore.class);
			String bcryptHash = new BCryptPasswordEncoder(4).encode("correct horse");
			passwords.add("ada@example.com", bcryptHash);
			Visitor ada = app.visitor();
			ada.post("/auth/password/authorize", "email", "ada@example.com", "password", "correct horse");
			assertThat(ada.fetch("/auth/session").json().path("subject").asString())
				.isEqualTo("password:ada@example.com");
		}
	}

	@Test
	void ownChainDecidesWhatIsOpen() {
		try (TestApp app = TestApp.with(OwnSecurity.class)
			.bean(SessionTypes.class, SessionTypes.of(User.class))
			.start()) {
			Function<Boolean, Integer> adminPage = (admin) -> app.visitor()
				.request("GET", "/admin/none")
				.bearer(app.bean(Sessions.class).create(new User("a1", "Ada", null, admin)))
				.send()
				.status();
			assertThat(app.visitor().fetch("/pricing").status()).isEqualTo(404);
			assertThat(app.visitor().fetch("/orders").status()).isEqualTo(401);
			assertThat(adminPage.apply(false)).isEqualTo(403);
			assertThat(adminPage.apply(true)).isEqualTo(404);
		}
	}

	@Test
	void policyRefusesUnlistedClientsAndKeepsListedOnesToTheirUris() {
		try (TestApp app = TestApp.with(ListedOnly.class)
			.properties("auth.providers.code=", "auth.issuer.enabled=true",
					"auth.issuer.clients.shop.redirect-uris=https://shop.example.com/cb")
			.start()) {
			BiFunction<String, String, Integer> authorize = (client, uri) -> app.visitor()
				.get("/auth/authorize?response_type=code&code_challenge_method=S256&code_challenge=%s&client_id=%s&redirect_uri=%s"
					.formatted("a".repeat(43), client, uri))
				.follow()
				.status();
			assertThat(authorize.apply("shop", "https://shop.example.com/cb")).isEqualTo(200);
			assertThat(authorize.apply("shop", "https://shop.example.com/other")).isEqualTo(400);
			assertThat(authorize.apply("unlisted", app.url("/page"))).isEqualTo(400);
		}
	}

	@Test
	void linksAndCodesCanBeHeldToTenMinutes() {
		List<Message> sent = new CopyOnWriteArrayList<>();
		try (TestApp app = TestApp.with()
			.bean(MessageSender.class, sent::add)
			.properties("auth.providers.link.ttl=10m", "auth.providers.code.ttl=10m")
			.start()) {
			IntFunction<List<Integer>> useAfter = (seconds) -> {
				sent.clear();
				Visitor byLink = app.visitor().post("/auth/link/authorize", "email", "ada@example.com").visitor();
				Answer codePage = app.visitor().post("/auth/code/authorize", "email", "ada@example.com");
				app.clock().advance(Duration.ofSeconds(seconds));
				return List.of(byLink.get(sent.get(0).secret()).status(),
						codePage.submit("code", sent.get(1).secret()).status());
			};
			assertThat(useAfter.apply(599)).allMatch((status) -> status / 100 == 3);
			assertThat(useAfter.apply(600)).containsExactly(400, 400);
		}
	}

	static class ListedOnly {

		@Bean
		ClientPolicy listedClientsOnly() {
			return (request) -> request.allowedByDefault() && Set.of("shop", "mobile").contains(request.clientId());
		}

	}

	interface SmsGateway {

		void send(String number, String text);

	}

	static class Texting {

		@Bean
		MessageSender sender(SmsGateway sms) {
			return (message) -> sms.send(message.to(), "Your code is " + message.secret());
		}

	}

	interface MailApi {

		void send(String to, String subject, String text);

	}

	static class Mailing {

		@Bean
		SecurityNoticeSender notices(MailApi mail) {
			return (notice) -> mail.send(notice.to(), notice.subject(), notice.text());
		}

	}

	static class OwnSecurity {

		// @formatter:off
		@Bean
		SecurityFilterChain application(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.authorizeHttpRequests((requests) -> requests
					.requestMatchers("/", "/pricing").permitAll()
					.requestMatchers("/admin/**").hasRole("ADMIN")
					.anyRequest().authenticated())
				.build();
		}
		// @formatter:on

	}

}
