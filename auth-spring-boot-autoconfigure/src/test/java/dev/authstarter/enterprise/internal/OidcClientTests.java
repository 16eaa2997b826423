package dev.authstarter.enterprise.internal;

import java.util.List;
import java.util.Map;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class OidcClientTests {

	private final Provider google = Mockito.mock(Provider.class);

	private final OidcClient client = new OidcClient(Connection.withId("acme")
		.domains(List.of("acme.example"))
		.oidc(new Connection.Oidc("https://accounts.google.com/", "app", "secret"))
		.build(), this.google);

	@Test
	void googleAccountMustBeOfTheCompanysWorkspace() {
		assertThat(signIn(Map.of("sub", "1", "hd", "acme.example")).id()).isEqualTo("1");
		assertThatExceptionOfType(SignInException.class)
			.isThrownBy(() -> signIn(Map.of("sub", "1", "hd", "evil.example")))
			.withMessageContaining("(hd) is evil.example, expected one of [acme.example]");
		assertThatExceptionOfType(SignInException.class).isThrownBy(() -> signIn(Map.of("sub", "1")))
			.withMessageContaining("(hd) is missing");
	}

	private FederatedUser signIn(Map<String, String> claims) {
		Mockito.when(this.google.callback(null))
			.thenReturn(Outcome.finish(Identity.withSubject("1").claims(claims).build()));
		return this.client.callback(null);
	}

}
