package dev.authstarter.token.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.fixtures.TextMutations;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

public class SealerTests {

	private static final Sealer SEALER = new Sealer(() -> new byte[32]);

	/** Sealed by an earlier run, so that a fuzzer's findings can be replayed. */
	public static final String SEALED = "GYAtpsL7EeHuc-LJiJifBQ.FR9uH1mABJKYY51M8pT_1A.LAYGH3eiprTnJfsbJDItjA";

	/** Nothing opens but the very text that was sealed. */
	public static void check(String text) {
		assertThat(SEALER.open("flow cookie", text, String.class)).as(text)
			.isEqualTo(Optional.of("a flow").filter((any) -> text.equals(SEALED)));
	}

	@Property(tries = 2000, seed = "7516")
	void noChangedCookieOpens(@ForAll("edits") List<TextMutations.Edit> edits) {
		check(SEALED);
		check(TextMutations.apply(edits, SEALED));
	}

	@Property(tries = 100, seed = "7516")
	void valueOpensOnlyForItsPurposeAndSecret(@ForAll List<Long> value) {
		String sealed = SEALER.seal("link", value.toString());
		assertThat(SEALER.open("link", sealed, String.class)).contains(value.toString());
		assertThat(SEALER.open("flow cookie", sealed, String.class)).isEmpty();
		assertThat(new Sealer(() -> new byte[] { 1 }).open("link", sealed, String.class)).isEmpty();
	}

	@Test
	void valueLongerThanAnyTokenIsNotOpened() {
		assertThat(SEALER.open("link", SEALER.seal("link", "x".repeat(SignedClaims.MAX_TOKEN_LENGTH)), String.class))
			.isEmpty();
	}

	@Provide
	Arbitrary<List<TextMutations.Edit>> edits() {
		return TextMutations.any();
	}

}
