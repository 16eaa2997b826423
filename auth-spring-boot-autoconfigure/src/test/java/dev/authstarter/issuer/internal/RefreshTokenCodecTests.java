package dev.authstarter.issuer.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.fixtures.TextMutations;
import dev.authstarter.token.internal.Sealer;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

import static org.assertj.core.api.Assertions.assertThat;

public class RefreshTokenCodecTests {

	private static final RefreshTokenCodec CODEC = new RefreshTokenCodec(new Sealer(() -> new byte[32]));

	public static final String REFRESH_TOKEN = CODEC
		.successor(new CodeOrRefreshToken("session-1", 0, "session-1.0.code"))
		.value();

	/** Only the exact token that was issued is parsed. */
	public static void check(String text) {
		assertThat(CODEC.parse(text)).as(text)
			.isEqualTo(Optional.of(new CodeOrRefreshToken("session-1", 1, text))
				.filter((any) -> text.equals(REFRESH_TOKEN)));
	}

	@Property(tries = 2000, seed = "6749")
	void noChangedRefreshTokenOpens(@ForAll("edits") List<TextMutations.Edit> edits) {
		check(REFRESH_TOKEN);
		check(TextMutations.apply(edits, REFRESH_TOKEN));
	}

	@Provide
	Arbitrary<List<TextMutations.Edit>> edits() {
		return TextMutations.any();
	}

}
