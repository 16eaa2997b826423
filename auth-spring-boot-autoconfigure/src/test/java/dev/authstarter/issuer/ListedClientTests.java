package dev.authstarter.issuer;

import java.util.List;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class ListedClientTests {

	@Test
	void blankIdOrSecretIsRefused() {
		assertThatIllegalArgumentException().isThrownBy(() -> ListedClient.withId(" ")).withMessageContaining("id");
		assertThatIllegalArgumentException().isThrownBy(() -> ListedClient.withId("a").secret(""))
			.withMessageContaining("secret");
	}

	@Test
	void clientWithoutASecretAcceptsNone() {
		assertThat(
				ListedClient.withId("a").redirectUris(List.of("https://app.example.com/cb")).build().acceptsSecret(""))
			.isFalse();
	}

}
