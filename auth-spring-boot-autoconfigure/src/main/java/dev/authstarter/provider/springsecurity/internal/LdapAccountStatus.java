package dev.authstarter.provider.springsecurity.internal;

import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import org.springframework.ldap.support.LdapUtils;

/**
 * Decides from an entry's attributes whether the server would still accept a bind.
 */
record LdapAccountStatus(LdapEntryReader reader, Clock clock) {

	static final List<String> ATTRIBUTES = List.of("nsAccountLock", "loginDisabled", "ds-pwp-account-disabled",
			"pwdEndTime", "krbPrincipalExpiration", "loginExpirationTime", "accountUnlockTime", "userAccountControl",
			"msDS-User-Account-Control-Computed", "lockoutTime", "accountExpires", "pwdAccountLockedTime",
			"pwdPolicySubentry", "pwdLockoutDuration");

	private static final long DISABLED = 0x2;

	private static final long LOCKED_OUT = 0x10;

	private static final long PASSWORD_EXPIRED = 0x800000;

	private static final Instant WINDOWS_EPOCH = Instant.parse("1601-01-01T00:00:00Z");

	private static final long WINDOWS_TICKS_PER_SECOND = 10_000_000;

	private static final DateTimeFormatter GENERALIZED_TIME = DateTimeFormatter.ofPattern("uuuuMMddHHmmssX");

	private static final int MAX_POLICIES = 100;

	boolean isActive(LdapEntry entry) {
		Instant now = this.clock.instant();
		boolean disabled = Stream.of("nsAccountLock", "loginDisabled", "ds-pwp-account-disabled")
			.anyMatch((flag) -> entry.text(flag).filter("true"::equalsIgnoreCase).isPresent());
		boolean expired = Stream.of("pwdEndTime", "krbPrincipalExpiration", "loginExpirationTime")
			.anyMatch((end) -> time(entry, end).filter((time) -> !time.isAfter(now)).isPresent());
		// 389 Directory Server writes the epoch for a lockout that has no end.
		boolean lockedOut = time(entry, "accountUnlockTime")
			.filter((time) -> time.isAfter(now) || time.equals(Instant.EPOCH))
			.isPresent();
		return !disabled && !expired && !lockedOut && !isOutOfActiveDirectory(entry, now)
				&& !isLockedByPasswordPolicy(entry, now);
	}

	/** The lockout time remains after a lockout, so the computed flags come first. */
	private static boolean isOutOfActiveDirectory(LdapEntry entry, Instant now) {
		boolean locked = number(entry, "msDS-User-Account-Control-Computed")
			.map((flags) -> (flags & (LOCKED_OUT | PASSWORD_EXPIRED)) != 0)
			.orElseGet(() -> number(entry, "lockoutTime").orElse(0L) != 0);
		long expires = number(entry, "accountExpires").orElse(0L);
		return locked || (number(entry, "userAccountControl").orElse(0L) & DISABLED) != 0
				|| (expires > 0 && !WINDOWS_EPOCH.plusSeconds(expires / WINDOWS_TICKS_PER_SECOND).isAfter(now));
	}

	/**
	 * The attribute remains until the next bind, which a user with a passkey may never
	 * make. An administrator's lock has a time in the year 0, and never ends.
	 */
	private boolean isLockedByPasswordPolicy(LdapEntry entry, Instant now) {
		if (entry.text("pwdAccountLockedTime").isEmpty()) {
			return false;
		}
		Instant since = time(entry, "pwdAccountLockedTime").filter(Instant.EPOCH::isBefore).orElse(null);
		if (since == null) {
			return true;
		}
		List<Long> durations = policiesOf(entry).stream()
			.map((policy) -> number(policy, "pwdLockoutDuration").orElse(0L))
			.toList();
		return durations.isEmpty()
				|| durations.stream().anyMatch((seconds) -> seconds == 0 || since.plusSeconds(seconds).isAfter(now));
	}

	/** Only the server's configuration says which policy is the default. */
	private List<LdapEntry> policiesOf(LdapEntry entry) {
		Optional<String> own = entry.text("pwdPolicySubentry");
		if (own.isPresent()) {
			return this.reader.read(LdapUtils.newLdapName(own.get())).stream().toList();
		}
		try {
			return this.reader.search(LdapUtils.emptyLdapName(), "(objectClass=pwdPolicy)", MAX_POLICIES);
		}
		catch (RuntimeException ex) {
			if (LdapFailures.isRefusal(ex)) {
				return List.of();
			}
			throw ex;
		}
	}

	private static Optional<Long> number(LdapEntry entry, String attribute) {
		return entry.text(attribute).map(String::strip).map(Long::valueOf);
	}

	/** RFC 4517 §3.3.13. */
	private static Optional<Instant> time(LdapEntry entry, String attribute) {
		try {
			return entry.text(attribute)
				.map((text) -> OffsetDateTime.parse(text.replaceFirst("[.,]\\d+", ""), GENERALIZED_TIME).toInstant());
		}
		catch (DateTimeParseException ex) {
			return Optional.empty();
		}
	}

}
