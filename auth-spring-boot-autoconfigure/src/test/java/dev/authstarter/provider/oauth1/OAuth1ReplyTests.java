package dev.authstarter.provider.oauth1;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.util.List;
import java.util.Map;

import dev.authstarter.fixtures.TextMutations;
import dev.authstarter.internal.remote.OutboundResponse;
import dev.authstarter.provider.oauth1.internal.OAuth1Signer;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.ProviderResponse;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

import org.springframework.http.HttpHeaders;

import static org.assertj.core.api.Assertions.assertThat;

public class OAuth1ReplyTests {

	public static final String REPLY = "oauth_token=a.b%2B&oauth_token_secret=s3cret.1&oauth_problem=s3cret.1&user_id=7";

	/**
	 * Any reply is either the provider's error, without the secret, or a token that fits
	 * in a header.
	 */
	public static void check(int status, String body) {
		Map<String, Object> fields;
		try {
			fields = new ProviderResponse(new OutboundResponse("The endpoint", status, HttpHeaders.EMPTY,
					body.getBytes(StandardCharsets.UTF_8)))
				.fields(List.of("s3cret.1"));
		}
		catch (SignInException refusal) {
			assertThat(refusal.code()).isEqualTo("provider_error");
			assertThat(refusal.getMessage()).doesNotContain("s3cret.1");
			return;
		}
		assertThat(status).isEqualTo(200);
		Map<String, Object> claims = ClaimPaths.withoutTokens(fields);
		assertThat(ClaimPaths.COMMON.identity(ClaimPaths.COMMON.subjectOrRandom(claims), claims).build().claims())
			.doesNotContainKeys("oauth_token", "oauth_token_secret");
		assertThat(new OAuth1Signer("key", "secret")
			.withToken(ClaimPaths.text(fields, "oauth_token").orElse(""),
					ClaimPaths.text(fields, "oauth_token_secret").orElse(""))
			.header("GET", URI.create("https://api.example/me"), "", Map.of(), Clock.systemUTC())
			.split(", ")).hasSize(7).allMatch((part) -> part.matches("(OAuth )?\\w+=\"[\\w.~%-]*\""));
	}

	@Property(tries = 1000, seed = "5849")
	void changedReplyIsATokenOrTheProvidersError(@ForAll boolean accepted,
			@ForAll("edits") List<TextMutations.Edit> edits) {
		check(accepted ? 200 : 401, TextMutations.apply(edits, REPLY));
	}

	@Provide
	Arbitrary<List<TextMutations.Edit>> edits() {
		return TextMutations.any();
	}

}
