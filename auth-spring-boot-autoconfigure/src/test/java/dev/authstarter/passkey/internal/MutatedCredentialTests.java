package dev.authstarter.passkey.internal;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.fixtures.MutatedPasskey;
import dev.authstarter.fixtures.Mutator;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.signin.SignInException;
import org.junit.jupiter.api.Test;

import static dev.authstarter.fixtures.MutatedPasskey.EDDSA;
import static dev.authstarter.fixtures.MutatedPasskey.ES256;
import static dev.authstarter.fixtures.MutatedPasskey.RS256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** Tests credential parsing in isolation, which is fast enough for a fuzzer. */
public class MutatedCredentialTests {

	private static final String ORIGIN = "http://localhost:8080";

	private static final String CHALLENGE = Bytes.encode("a challenge".getBytes(StandardCharsets.UTF_8));

	private static final WebAuthnRelyingParty PARTY = new WebAuthnRelyingParty("localhost", () -> "Shop",
			new Site(ORIGIN, "/auth", "", () -> 8080), new AllowedOrigins(List.of()));

	/** Returns whether it is accepted. Any rejection must be {@code invalid_passkey}. */
	public static boolean checkRegistration(Mutator mutator) {
		String credential = mutator.pick(MutatedPasskey.ALL).create(mutator, ORIGIN, CHALLENGE);
		return isTaken(credential,
				() -> assertThat(PARTY.verifyRegistration(credential).key()).as(credential).hasSizeLessThan(3000));
	}

	public static boolean checkAssertion(Mutator mutator) {
		String credential = mutator.pick(MutatedPasskey.ALL).get(mutator, ORIGIN, CHALLENGE, "AAAA");
		return isTaken(credential, () -> PARTY.parseAssertion(credential));
	}

	private static boolean isTaken(String credential, Runnable reading) {
		Throwable failure = catchThrowable(reading::run);
		if (failure != null
				&& !(failure instanceof SignInException refusal && refusal.code().equals("invalid_passkey"))) {
			throw new AssertionError(credential, failure);
		}
		return failure == null;
	}

	@Test
	void changedCredentialIsTakenOrInvalid() {
		Mutator mutator = Mutator.seeded(8949);
		assertThat(Stream.generate(() -> checkRegistration(mutator)).limit(Integer.getInteger("mutations", 500)))
			.contains(true, false);
		assertThat(Stream.generate(() -> checkAssertion(mutator)).limit(200)).contains(true, false);
	}

	@Test
	void keyMustBeSoundAndOfItsAlgorithm() {
		Predicate<MutatedPasskey> taken = (passkey) -> isTaken(passkey.signature(),
				() -> PARTY.verifyRegistration(passkey.create(Mutator.NONE, ORIGIN, CHALLENGE)));
		IntFunction<MutatedPasskey> rsa = (bits) -> RS256.with(-1,
				BigInteger.ONE.shiftLeft(bits - 1).setBit(0).toByteArray());
		assertThat(List.of(ES256, EDDSA, RS256, rsa.apply(8192))).allMatch(taken);
		assertThat(List.of(rsa.apply(2047), rsa.apply(72_000), RS256.with(-2, new byte[] { 1 }), RS256.with(3, -7),
				ES256.with(3, -257), ES256.with(3, -8), ES256.with(-2, new byte[32]), ES256.with(2, new byte[2200]),
				EDDSA.with(-2, new byte[31])))
			.noneMatch(taken);
	}

}
