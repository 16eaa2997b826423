package dev.authstarter.signin.internal.completion;

import java.util.List;

import dev.authstarter.fixtures.ScriptedProvider;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.SetupException;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.ProviderRegistry;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class IdentitySanitizerTests {

	@Test
	void wildcardDomainAllowsItsSubdomainsAlone() {
		AllowedEmails allowed = new AllowedEmails(List.of("*@*.example.com", "*@other.example"));
		assertThat(allowed.allows("ada@eu.example.com")).isTrue();
		for (String email : List.of("ada@example.com", "ada@notexample.com", "ada@brother.example")) {
			assertThatExceptionOfType(SignInException.class).as(email).isThrownBy(() -> allowed.require(email));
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
			.isThrownBy(() -> new ProviderRegistry(List.of(new ScriptedProvider("a/b")), List.of()))
			.withMessageContaining("'a/b'");
	}

}
