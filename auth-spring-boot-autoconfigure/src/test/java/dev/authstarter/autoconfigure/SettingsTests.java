package dev.authstarter.autoconfigure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;

import dev.authstarter.autoconfigure.internal.check.SetupFailureAnalyzer;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.internal.Site;
import dev.authstarter.provider.code.internal.CodeProviderAutoConfiguration;
import dev.authstarter.provider.link.internal.LinkProviderAutoConfiguration;
import dev.authstarter.provider.password.internal.PasswordAutoConfiguration;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.SystemEnvironmentPropertySource;

import static org.assertj.core.api.Assertions.assertThat;

class SettingsTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(AuthAutoConfiguration.class, AuthProvidersAutoConfiguration.class,
				LinkProviderAutoConfiguration.class, CodeProviderAutoConfiguration.class,
				PasswordAutoConfiguration.class))
		.withPropertyValues("auth.store.type=memory", "auth.keys.algorithm=ES256");

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			textBlock = """
					auth.base-url=app.example.com                              | auth.base-url                       | https://app.example.com
					auth.base-url=https://app.example.com?a=b                  | auth.base-url                       | no query
					auth.base-path=/a/**                                       | auth.base-path                      | /auth
					auth.public-paths=pricing                                  | auth.public-paths                   | /pricing
					auth.allowed-origins=*                                     | auth.allowed-origins                | bare *
					auth.allowed-origins=https://*.com                         | auth.allowed-origins                | scheme and host
					auth.allowed-origins=https://a.example/path                | auth.allowed-origins                | no path
					auth.allowed-emails=example.com                            | auth.allowed-emails                 | *@example.com
					auth.allowed-emails=*@*example.com                         | auth.allowed-emails                 | *@example.com
					auth.allowed-emails=*@example..com                         | auth.allowed-emails                 | *@example.com
					auth.allowed-email=*@example.com                           | auth.allowed-email is not           | auth.allowed-emails?
					auth.provider.link.type=link                               | auth.provider is not                | auth.providers?
					auth.session.tll=1d                                        | auth.session.tll                    | auth.session.ttl?
					auth.session.ttl=600                                       | auth.session.ttl                    | milliseconds
					auth.session.default-redirect=home                         | auth.session.default-redirect       | /home
					auth.session.token-redirects=https://*.example.com/        | auth.session.token-redirects        | absolute URL
					auth.session.cookie.name=my cookie                         | auth.session.cookie.name            | letters
					auth.session.cookie.name=__Host-a                          | auth.session.cookie.name            | prefix
					auth.session.cookie.domain=example.com                     | auth.session.cookie.domain          | auth.base-url
					auth.session.cookie.same-site=none                         | auth.session.cookie.same-site       | https
					auth.limits.attempts-per-code=0                            | auth.limits.attempts-per-code       | 1 or more
					auth.store.type=none                                       | auth.store.type                     | auth.keys.private-key
					auth.keys.private-key=hunter2                              | auth.keys.private-key               | BEGIN PRIVATE KEY
					auth.keys.private-key=file:missing.pem                     | auth.keys.private-key               | location
					auth.secret=${NOT_SET}                                     | auth.secret                         | NOT_SET
					auth.providers.gogle=                                      | unknown type 'gogle'                | auth.providers.gogle.type
					auth.providers.link.hiden=true                             | auth.providers.link.hiden           | auth.providers.link.hidden?
					auth.providers.link.mode=fax                               | auth.providers.link.mode            | email or phone
					auth.providers.link.region=UK                              | auth.providers.link.region          | GB
					auth.providers.link.registration=false                     | auth.providers.link.registration    | Remove it
					auth.providers.link.email-domains=@example.com             | auth.providers.link.email-domains   | plain domains
					auth.providers.code.ttl=1h                                 | auth.providers.code.ttl             | 30m
					auth.providers.a.type=password;auth.providers.password=    | one provider of type 'password'          | Keep only one
					auth.providers.link=;auth.base-url=https://app.example.com | auth.messages.sender                | spring.mail.host
					auth.providers.link=;auth.messages.sender=mail             | auth.messages.sender                | spring.mail.host
					auth.messages.sender=inbox                                 | auth.messages.sender                | server.address
					auth.messages.sender=inbox;server.address=127.0.0.1;auth.secret=0123456789abcdef;auth.base-url=https://a.example | auth.messages.sender | localhost
					auth.ui.pages.entry=/login                                 | auth.ui.pages.entry                 | chooser
					auth.ui.pages.link=sign-in                                 | auth.ui.pages.link                  | /sign-in
					auth.ui.theme.primary=                                     | auth.ui.theme.primary               | quotes
					auth.ui.theme.font=a}body{display:none                     | auth.ui.theme.font                  | Correct it
					auth.ui.theme.css=</style>                                 | auth.ui.theme.css                   | CSS rules
					auth.ui.theme.logo=javascript:x                            | auth.ui.theme.logo                  | /logo.svg
					""")
	void mistakeStopsStartUpWithItsCauseAndFix(String settings, String cause, String fix) {
		this.runner.withPropertyValues(settings.split(";")).run((context) -> {
			FailureAnalysis analysis = new SetupFailureAnalyzer().analyze(context.getStartupFailure());
			assertThat(analysis).as("%s", context.getStartupFailure()).isNotNull();
			assertThat(analysis.getDescription()).contains(cause).doesNotContain("hunter2");
			assertThat(analysis.getAction()).contains(fix);
		});
	}

	@ParameterizedTest
	@ValueSource(strings = { "code", "password" })
	void providerThatCountsTriesNeedsAStore(String type) {
		this.runner
			.withPropertyValues("auth.store.type=none", "auth.keys.private-key=" + Pems.generate("EC", 256),
					"auth.providers." + type + "=")
			.run((context) -> assertThat(context).getFailure().rootCause().hasMessageContaining("needs a store"));
	}

	@Test
	void onACloudPlatformTheEmbeddedStoreMustBeChosen() {
		assertThat(TestApp.with().properties("auth.store.type", "spring.main.cloud-platform=kubernetes").failure())
			.contains("auth.store.type", "KUBERNETES");
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void realStartUpPrintsTheAnalysisAndNoStackTrace(CapturedOutput log) {
		TestApp.with().properties("auth.base-url=nonsense").failure();
		assertThat(log).contains("APPLICATION FAILED TO START", "Set it to the application's public URL")
			.doesNotContain("\tat ");
	}

	@Test
	void applicationsOwnKeysAndDisabledProvidersAreLeftAlone() {
		this.runner
			.withPropertyValues("auth.jwt.secret=${NOT_SET}", "auth.providers.github.enabled=false",
					"auth.providers.github.display-name=${NOT_SET}", "auth.ui.theme=forest")
			.run((context) -> assertThat(context).hasNotFailed().doesNotHaveBean(Provider.class));
	}

	@Test
	void beansBackOffToTheApplicationsOwn() {
		AuthStore own = new MemoryStore(Clock.systemUTC());
		this.runner.withBean("ownStore", AuthStore.class, () -> own)
			.withBean(SignInHandler.class, () -> Shop.AS_USER)
			.run((context) -> {
				assertThat(context).hasSingleBean(SignInHandler.class);
				assertThat(context.getBean(AuthStore.class)).isSameAs(own);
			});
	}

	@Test
	void twoProvidersOfOneNameStopStartUp() {
		this.runner.withBean(RedirectingProvider.class)
			.withPropertyValues("auth.providers.elsewhere.type=link")
			.run((context) -> assertThat(context).getFailure()
				.rootCause()
				.hasMessageContaining("Two providers are named 'elsewhere'"));
	}

	@Test
	void yamlWithAByteOrderMarkAndProvidersWithNothingUnderThemWorks(@TempDir Path directory) throws IOException {
		Path yaml = Files.writeString(directory.resolve("app.yml"),
				"\uFEFFauth:\r\n  baseUrl: http://localhost:9000/\r\n  providers:\r\n    link:\r\n    code: {}\r\n    Staff-Link: {type: link, display_name: Staff}\r\n");
		try (TestApp app = TestApp.with().properties("spring.config.location=file:" + yaml).start()) {
			assertThat(app.visitor().fetch("/auth").json().propertyNames()).containsExactly("link", "code",
					"Staff-Link");
			assertThat(app.bean(Site.class).issuer()).isEqualTo("http://localhost:9000/auth");
		}
	}

	@Test
	void propertiesFileWorks(@TempDir Path directory) throws IOException {
		Path file = Files.writeString(directory.resolve("app.properties"), """
				auth.base-url = http://localhost:9000\s
				auth.public-paths = /a, /b/**
				auth.providers.link=
				auth.providers.corp.type=oidc
				auth.providers.corp.issuer=https://sso.example.test
				auth.providers.corp.client_id=12345
				""");
		try (TestApp app = TestApp.with().properties("spring.config.location=file:" + file).start()) {
			assertThat(app.visitor().fetch("/auth").json().propertyNames()).containsExactly("link", "corp");
			assertThat(app.visitor().fetch("/b/open").status()).isEqualTo(404);
			assertThat(app.bean(Site.class).issuer()).isEqualTo("http://localhost:9000/auth");
		}
	}

	@Test
	void environmentVariablesWork() {
		Map<String, Object> variables = Map.of("AUTH_BASE_URL", "http://localhost:9000", "AUTH_PROVIDERS_MAIL_TYPE",
				"link", "AUTH_PROVIDERS_MAIL_DISPLAY_NAME", "Post", "AUTH_TOKEN", "somebody else's");
		this.runner
			.withInitializer((context) -> context.getEnvironment()
				.getPropertySources()
				.addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", variables)))
			.run((context) -> {
				assertThat(context.getBean(Provider.class).displayName()).isEqualTo("Post");
				assertThat(context.getBean(Site.class).issuer()).isEqualTo("http://localhost:9000/auth");
			});
	}

}
