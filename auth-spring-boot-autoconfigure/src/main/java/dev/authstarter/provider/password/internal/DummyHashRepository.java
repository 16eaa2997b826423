package dev.authstarter.provider.password.internal;

import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

/**
 * Stores a dummy hash for each algorithm and cost that accounts use. Comparing a wrong
 * password with all of them keeps timing from revealing accounts.
 */
public final class DummyHashRepository {

	private static final String KIND = "password-kind";

	private static final String OWNER = "all";

	/**
	 * Every wrong password is compared with each dummy, so their number and cost are
	 * bounded.
	 */
	private static final int MAX_KINDS = 8;

	private static final String ID = "(?:\\{[\\w@.-]{1,64}})?";

	private static final String SALT_AND_DIGEST = "([\\w+/=]{8,200}\\$[\\w+/=]{8,200})";

	/** Bcrypt up to a cost of 14. All versions take the same time. */
	private static final Pattern BCRYPT = Pattern
		.compile("(" + ID + ")\\$2[aby]?(\\$(?:0[4-9]|1[0-4])\\$)[./A-Za-z0-9]{53}");

	private static final Pattern ARGON2 = Pattern.compile("(" + ID
			+ "\\$argon2(?:id|i|d)(?:\\$v=1[69])?\\$m=(\\d{1,6}),t=(?:[1-9]|10),p=[1-9]\\d?\\$)" + SALT_AND_DIGEST);

	private static final int ARGON2_MAX_KIB = 64 * 1024;

	/** Scrypt as Spring Security writes it, up to N = 2^16, r = 8 and p = 2. */
	private static final Pattern SCRYPT = Pattern
		.compile("(" + ID + "\\$(?:[1-9a-f]|10)0[1-8]0[12]\\$)" + SALT_AND_DIGEST);

	/** PBKDF2 as Spring Security writes it. The cost is the encoder's. */
	private static final Pattern PBKDF2 = Pattern.compile("(\\{pbkdf2[\\w@.-]{0,58}})([\\w+/=]{32,400})");

	private final AuthStore store;

	public DummyHashRepository(AuthStore store) {
		this.store = store;
	}

	/**
	 * Returns the same dummy for all hashes of one algorithm and cost. Empty for an
	 * unknown format.
	 */
	static Optional<String> dummyFor(String hash) {
		Matcher bcrypt = BCRYPT.matcher(hash);
		if (bcrypt.matches()) {
			return Optional.of(bcrypt.group(1) + "$2a" + bcrypt.group(2) + ".".repeat(53));
		}
		Matcher argon2 = ARGON2.matcher(hash);
		if (argon2.matches() && Integer.parseInt(argon2.group(2)) <= ARGON2_MAX_KIB) {
			return Optional.of(argon2.group(1) + blank(argon2.group(3)));
		}
		return Stream.of(SCRYPT.matcher(hash), PBKDF2.matcher(hash))
			.filter(Matcher::matches)
			.map((parts) -> parts.group(1) + blank(parts.group(2)))
			.findFirst()
			.or(() -> OpenAuthPasswordEncoder.dummyFor(hash));
	}

	/** Whether the hash has a known format and a cost within the limits. */
	public static boolean isSupported(String hash) {
		return dummyFor(hash).isPresent();
	}

	/** "A" is valid in both Base64 and hexadecimal. */
	private static String blank(String encoded) {
		return encoded.replaceAll("[^$=]", "A");
	}

	/** Returns all dummies, after storing the one for the given hash. */
	Set<String> findAllIncluding(Optional<String> hash) {
		Set<String> dummies = this.store.list(KIND, OWNER)
			.stream()
			.map(StoreEntry::value)
			.collect(Collectors.toCollection(TreeSet::new));
		hash.flatMap(DummyHashRepository::dummyFor)
			.filter((dummy) -> dummies.size() < MAX_KINDS && dummies.add(dummy))
			.ifPresent((dummy) -> this.store.putIfAbsent(new StoreKey(KIND, OWNER, Bytes.digest(dummy)), dummy,
					AuthStore.NEVER));
		return dummies;
	}

	public void record(String hash) {
		findAllIncluding(Optional.of(hash));
	}

}
