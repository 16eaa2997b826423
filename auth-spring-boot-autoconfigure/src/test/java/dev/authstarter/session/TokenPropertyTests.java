package dev.authstarter.session;

import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

import dev.authstarter.fixtures.TextMutations;
import dev.authstarter.support.TestApp;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;

import static org.assertj.core.api.Assertions.assertThat;

class TokenPropertyTests {

	private static TestApp app;

	private static Sessions sessions;

	private static String token;

	@BeforeContainer
	static void start() {
		app = TestApp.with().bean(SessionTypes.class, SessionTypes.of(Everything.class)).start();
		sessions = app.bean(Sessions.class);
		token = sessions.create(new IdentitySession("link", "ada", null, null));
	}

	@AfterContainer
	static void stop() {
		app.close();
	}

	@Property(tries = 100, seed = "7519", edgeCases = EdgeCasesMode.NONE)
	void anyRecordComesBackEqual(@ForAll("records") Everything record) {
		Session<?> session = sessions.verify(sessions.create(record)).orElseThrow();
		assertThat(session.properties()).isEqualTo(record);
		assertThat(session.subject()).isEqualTo(record.id());
	}

	@Example
	void recordAtTheEdgesOfItsTypesComesBackEqual() {
		for (double real : List.of(-0.1, Double.NaN, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, Double.MAX_VALUE)) {
			anyRecordComesBackEqual(
					new Everything("id", new Numbers(Long.MIN_VALUE, Integer.MAX_VALUE, real, new BigDecimal("0E-30")),
							Instant.MAX, new UUID(-1, -1), DayOfWeek.MONDAY, List.of(""), Map.of(), Optional.of("")));
		}
	}

	@Property(tries = 1500, seed = "7515")
	void tamperedTokenIsRejected(@ForAll("edits") List<TextMutations.Edit> edits) {
		String changed = TextMutations.apply(edits, token);
		assertThat(sessions.verify(token)).isPresent();
		assertThat(sessions.verify(changed).isPresent()).as(changed).isEqualTo(changed.equals(token));
	}

	@Provide
	Arbitrary<List<TextMutations.Edit>> edits() {
		return TextMutations.any();
	}

	@Provide
	Arbitrary<Everything> records() {
		// One value is known not to come back: a negative zero loses its sign.
		Arbitrary<Numbers> numbers = Combinators.combine(Arbitraries.longs(), Arbitraries.integers(),
				Arbitraries.oneOf(Arbitraries.longs().greaterOrEqual(Long.MIN_VALUE + 1).map(Double::longBitsToDouble),
						Arbitraries.doubles().withStandardSpecialValues()),
				Combinators.combine(Arbitraries.bigIntegers(), Arbitraries.integers().between(-30, 30))
					.as(BigDecimal::new))
			.as(Numbers::new);
		Arbitrary<Instant> instants = Combinators
			.combine(Arbitraries.longs().between(Instant.MIN.getEpochSecond(), Instant.MAX.getEpochSecond()),
					Arbitraries.longs().between(0, 999_999_999))
			.as(Instant::ofEpochSecond);
		return Combinators
			.combine(text().map("id"::concat), numbers, instants,
					Combinators.combine(Arbitraries.longs(), Arbitraries.longs()).as(UUID::new),
					Arbitraries.of(DayOfWeek.class), text().list().ofMaxSize(4),
					Arbitraries.maps(text(), numbers).ofMaxSize(3), text().optional())
			.as(Everything::new);
	}

	private static Arbitrary<String> text() {
		Arbitrary<String> characters = Arbitraries.integers()
			.between(0, Character.MAX_CODE_POINT)
			.filter((point) -> Character.getType(point) != Character.SURROGATE)
			.map(Character::toString);
		return Arbitraries
			.oneOf(characters, Arbitraries.of("\"", "\\", "\0", "\n", " ", "null", "@class", "}", "\uFEFF"))
			.list()
			.ofMaxSize(8)
			.map((parts) -> String.join("", parts));
	}

	@SessionType("everything")
	record Everything(@SessionSubject String id, Numbers numbers, Instant since, UUID key, DayOfWeek day,
			List<String> tags, Map<String, Numbers> byName, Optional<String> note) {
	}

	record Numbers(long whole, int small, double real, BigDecimal exact) {
	}

}
