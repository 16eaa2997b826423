package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.function.Function;

import dev.authstarter.fixtures.Scripted;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.SetupException;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.ProviderRegistry;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class IdentitySanitizerTests {

	private final Provider provider = new Scripted("one");

	@Test
	void wildcardDomainAllowsItsSubdomainsAlone() {
		IdentitySanitizer sanitizer = new IdentitySanitizer(new ProviderRegistry(List.of(this.provider), List.of()),
				List.of("*@*.example.com", "*@other.example"));
		Function<String, Identity> apply = (email) -> sanitizer
			.apply(Identity.withSubject("ada").provenEmail(email).build(), this.provider, null);

		assertThat(apply.apply("ada@eu.example.com").email()).isPresent();
		for (String email : List.of("ada@example.com", "ada@notexample.com", "ada@brother.example")) {
			assertThatExceptionOfType(SignInException.class).as(email).isThrownBy(() -> apply.apply(email));
		}
	}

	@Test
	void blankValueIsNoValue() {
		assertThat(Identity.withSubject("ada").name(" ").build().name()).isEmpty();
		assertThatIllegalArgumentException().isThrownBy(() -> Identity.withSubject(" "))
			.withMessageContaining("subject");
		assertThatIllegalArgumentException().isThrownBy(() -> SignInResult.session(User.of("ada")).subject(" "))
			.withMessageContaining("subject");
	}

	@Test
	void providersNameMustFitAUrl() {
		assertThatExceptionOfType(SetupException.class)
			.isThrownBy(() -> new ProviderRegistry(List.of(new Scripted("a/b")), List.of()))
			.withMessageContaining("'a/b'");
	}

}
