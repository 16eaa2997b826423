package dev.authstarter.signin.internal;

import java.net.IDN;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

import com.google.i18n.phonenumbers.NumberParseException;
import com.google.i18n.phonenumbers.PhoneNumberUtil;
import com.google.i18n.phonenumbers.PhoneNumberUtil.PhoneNumberType;
import com.google.i18n.phonenumbers.Phonenumber.PhoneNumber;
import dev.authstarter.message.Message;
import dev.authstarter.signin.Identity;
import org.jspecify.annotations.Nullable;

/** A normalized email address or phone number. */
public record Address(Message.Channel channel, String value) {

	private static final int MAX_LENGTH = 254;

	/**
	 * RFC 5322's dot-atom, without '%' and '!', by which some servers relay to another
	 * domain. Only ASCII, since Unicode case folding could map an address to somebody
	 * else's.
	 */
	private static final Pattern LOCAL_PART = Pattern
		.compile("(?=.{1,64}$)[\\w#$&'*+/=?^`{|}~-]+(\\.[\\w#$&'*+/=?^`{|}~-]+)*");

	private static final Pattern DOMAIN = Pattern
		.compile("([a-z0-9]([a-z0-9-]*[a-z0-9])?\\.)+[a-z]([a-z0-9-]*[a-z0-9])?");

	private static final Pattern PHONE = Pattern.compile("\\+?[\\p{Nd}\\p{Zs}\\p{Pd}()./]{4,32}");

	/** An email address, or a phone number in international format. */
	public static Optional<Address> parse(String text) {
		return email(text).or(() -> phone(text, null));
	}

	public static Optional<Address> email(String text) {
		String address = trim(text);
		int at = address.indexOf('@');
		if (address.length() > MAX_LENGTH || at < 0) {
			return Optional.empty();
		}
		String local = address.substring(0, at);
		// Mail software decodes "=?charset?..." (RFC 2047), and would deliver to the
		// decoded address.
		if (!LOCAL_PART.matcher(local).matches() || local.contains("=?")) {
			return Optional.empty();
		}
		return domain(address.substring(at + 1)).map((domain) -> local.toLowerCase(Locale.ROOT) + "@" + domain)
			.filter((normal) -> normal.length() <= MAX_LENGTH)
			.map((normal) -> new Address(Message.Channel.EMAIL, normal));
	}

	/**
	 * Converts a domain to ASCII. Rejects one that IDNA maps to a different domain, as it
	 * does faß.de to fass.de.
	 */
	public static Optional<String> domain(String text) {
		try {
			String lower = text.toLowerCase(Locale.ROOT);
			String ascii = IDN.toASCII(lower);
			boolean same = ascii.equals(lower) ? text.chars().allMatch((c) -> c < 0x80)
					: IDN.toUnicode(ascii).equals(lower);
			return (same && DOMAIN.matcher(ascii).matches()) ? Optional.of(ascii) : Optional.empty();
		}
		catch (IllegalArgumentException ex) {
			return Optional.empty();
		}
	}

	/**
	 * Normalizes a phone number to E.164.
	 * @param region the country of a number without a country code, such as {@code GB}
	 */
	public static Optional<Address> phone(String text, @Nullable String region) {
		// Parsing drops a trunk prefix each time. Unless the result is stable, a message
		// to one number could verify another.
		return readPhone(text, region).filter((phone) -> readPhone(phone.value(), null).equals(Optional.of(phone)));
	}

	private static Optional<Address> readPhone(String text, @Nullable String region) {
		if (!PHONE.matcher(trim(text)).matches()) {
			return Optional.empty();
		}
		PhoneNumberUtil numbers = PhoneNumberUtil.getInstance();
		try {
			PhoneNumber number = numbers.parse(trim(text), region);
			return (numbers.isPossibleNumberWithReason(number) == PhoneNumberUtil.ValidationResult.IS_POSSIBLE)
					? Optional.of(new Address(Message.Channel.PHONE,
							numbers.format(number, PhoneNumberUtil.PhoneNumberFormat.E164)))
					: Optional.empty();
		}
		catch (NumberParseException ex) {
			return Optional.empty();
		}
	}

	/**
	 * Also trims the no-break spaces and direction marks of pasted text, but not line
	 * breaks.
	 */
	private static String trim(String text) {
		return (text.length() > 2 * MAX_LENGTH) ? text
				: text.replaceAll("^[\\p{Zs}\\p{Cf}\\t]+|[\\p{Zs}\\p{Cf}\\t]+$", "");
	}

	/** The name of the form field, and of the claim, for a kind of address. */
	public static String field(Message.Channel channel) {
		return (channel == Message.Channel.EMAIL) ? "email" : "phone";
	}

	/** Reads back what {@link #value()} gave. */
	public static Address ofNormalised(String value) {
		return new Address(value.contains("@") ? Message.Channel.EMAIL : Message.Channel.PHONE, value);
	}

	public Map<String, String> claims() {
		return Map.of(field(this.channel), this.value);
	}

	/** A page with this address in its model. */
	public Reply.View page(String name) {
		return Reply.page(name).with("field", field(this.channel)).with("claims", claims());
	}

	/** Whether this is an email address at exactly one of the domains. */
	public boolean isIn(Collection<String> domains) {
		return domains.stream()
			.flatMap((domain) -> domain(domain.strip()).stream())
			.anyMatch((domain) -> this.value.endsWith("@" + domain));
	}

	/**
	 * Whether this is a phone number in one of the countries, and not at a premium rate.
	 * This limits SMS toll fraud, where a carrier shares its fee with whoever requests
	 * the texts.
	 */
	public boolean isOrdinaryPhoneIn(Set<String> countries) {
		PhoneNumberUtil numbers = PhoneNumberUtil.getInstance();
		try {
			PhoneNumber number = numbers.parse(this.value, null);
			// Countries share calling codes, such as +1. A range that is newer than the
			// library counts as the main country's.
			String country = Objects.requireNonNullElse(numbers.getRegionCodeForNumber(number),
					numbers.getRegionCodeForCountryCode(number.getCountryCode()));
			return countries.contains(country) && !Set.of(PhoneNumberType.PREMIUM_RATE, PhoneNumberType.SHARED_COST)
				.contains(numbers.getNumberType(number));
		}
		catch (NumberParseException ex) {
			return false;
		}
	}

	/** The identity of a user who has verified this address. */
	public Identity proven() {
		Identity.Builder identity = Identity.withSubject(this.value).claims(claims());
		return ((this.channel == Message.Channel.EMAIL) ? identity.provenEmail(this.value)
				: identity.provenPhone(this.value))
			.build();
	}

}
