package dev.authstarter.autoconfigure.internal.provider;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import com.google.i18n.phonenumbers.PhoneNumberUtil;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.message.Message;
import dev.authstarter.signin.AddressPolicy;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.address.MessageDispatcher;
import dev.authstarter.signin.internal.address.OneTimeCodeRepository;
import dev.authstarter.signin.internal.address.OneTimeCodeService;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.Sealer;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.util.StringUtils;

/**
 * The base of the factories whose providers verify an address by sending a link or code.
 *
 * @param <P> the properties record
 */
public abstract class AddressProviderFactory<P> implements ProviderFactory<P>, MessageUsage, StartupCheck {

	public static final Duration DEFAULT_TTL = Duration.ofMinutes(15);

	private final String type;

	private final Class<P> propertiesType;

	protected final ApplicationContext context;

	protected AddressProviderFactory(String type, Class<P> propertiesType, ApplicationContext context) {
		this.type = type;
		this.propertiesType = propertiesType;
		this.context = context;
	}

	/** The addresses that {@code email-domains} and every {@link AddressPolicy} allow. */
	public static Predicate<Address> policy(ProviderEntry entry, ApplicationContext context) {
		List<AddressPolicy> policies = context.getBeanProvider(AddressPolicy.class).orderedStream().toList();
		List<String> domains = entry.settings().emailDomains();
		return (address) -> (domains.isEmpty() || address.isIn(domains))
				&& policies.stream().allMatch((policy) -> policy.allows(address.value(), address.channel()));
	}

	public static OneTimeCodeService codes(Duration ttl, Predicate<Address> deliverable, ApplicationContext context) {
		OneTimeCodeRepository repository = new OneTimeCodeRepository(context.getBean(AuthStore.class),
				context.getBean(Sealer.class), context.getBean(AuthClock.class).get());
		return new OneTimeCodeService(repository, context.getBean(MessageDispatcher.class),
				context.getBean(AccountRateLimiter.class), ttl, deliverable, null);
	}

	@Override
	public Set<String> types() {
		return Set.of(this.type);
	}

	@Override
	public Class<P> propertiesType() {
		return this.propertiesType;
	}

	@Override
	public boolean allowsPasskeys() {
		return true;
	}

	@Override
	public boolean requires(Message.Channel channel) {
		return entries().stream().anyMatch((entry) -> channel(entry) == channel);
	}

	/** Requires a list of countries for SMS, against toll fraud. */
	@Override
	public List<StartupProblem> problems() {
		List<StartupProblem> problems = new ArrayList<>();
		for (ProviderEntry entry : entries()) {
			AddressProviderProperties properties = entry.bind(AddressProviderProperties.class);
			if (channel(entry) == Message.Channel.PHONE && properties.countries().isEmpty()) {
				String region = Objects.requireNonNullElse(properties.region(), "").strip().toUpperCase(Locale.ROOT);
				problems.add(StartupProblem.of(entry.property("countries")
						+ " is not set, so an attacker could send SMS messages to any country at your expense (SMS pumping).",
						"Set it to the two-letter country codes of your users' phone numbers.")
					.withSetting(entry.property("countries"),
							"[\"" + (region.matches("[A-Z]{2}") ? region : "US") + "\"]"));
			}
		}
		return problems;
	}

	protected final <T> T bean(Class<T> type) {
		return this.context.getBean(type);
	}

	protected final List<ProviderEntry> entries() {
		return ProviderEntry.ofType(this.context.getEnvironment(), this.type);
	}

	/** The display name is a message key, so that it is translated. */
	protected final ProviderDescriptor descriptor(ProviderEntry entry) {
		return entry.label("auth.provider." + this.type + "." + Address.field(channel(entry)));
	}

	protected final Duration ttl(ProviderEntry entry, @Nullable Duration configured) {
		return Settings.atLeastOneSecond(Objects.requireNonNullElse(configured, DEFAULT_TTL), entry.property("ttl"));
	}

	protected final OneTimeCodeService codes(ProviderEntry entry, @Nullable Duration configuredTtl,
			Predicate<Address> deliverable) {
		bean(StoreMode.class).requireStore("Provider '" + entry.name() + "'");
		Duration ttl = ttl(entry, configuredTtl);
		Settings.require(ttl.compareTo(FlowCookies.LIFETIME) <= 0,
				entry.property("ttl") + " is longer than the sign-in flow, which expires after 30 minutes.",
				"Set it to 30m or less.");
		return codes(ttl, deliverable, this.context);
	}

	protected final AddressForm form(ProviderEntry entry) {
		AddressProviderProperties properties = entry.bind(AddressProviderProperties.class);
		String region = StringUtils.hasText(properties.region()) ? country(entry, "region", properties.region()) : null;
		Settings.require(Set.of("", "email", "phone").contains(mode(entry)),
				"%s has the unsupported value '%s'.".formatted(entry.property("mode"), mode(entry)),
				"Set it to email or phone.");
		Predicate<Address> policy = policy(entry, this.context);
		if (channel(entry) == Message.Channel.EMAIL) {
			Settings.require(region == null && properties.countries().isEmpty(),
					entry.property((region != null) ? "region" : "countries")
							+ " applies to phone numbers, but this provider accepts only email addresses.",
					"Remove it, or set " + entry.property("mode") + " to phone.");
			return new AddressForm(Message.Channel.EMAIL, null, policy);
		}
		Settings.require(bean(MessageDispatcher.class).supports(Message.Channel.PHONE),
				entry.property("mode") + " is 'phone', but the configured sender can only send email.",
				"Declare a MessageSender bean that sends SMS.");
		Set<String> countries = properties.countries()
			.stream()
			.map((code) -> country(entry, "countries", code))
			.collect(Collectors.toSet());
		return new AddressForm(Message.Channel.PHONE, region,
				(address) -> address.isOrdinaryPhoneIn(countries) && policy.test(address));
	}

	private Message.Channel channel(ProviderEntry entry) {
		return (settings(entry).contains("mode") && mode(entry).equals("phone")) ? Message.Channel.PHONE
				: Message.Channel.EMAIL;
	}

	private static String mode(ProviderEntry entry) {
		return Objects.requireNonNullElse(entry.bind(AddressProviderProperties.class).mode(), "")
			.strip()
			.toLowerCase(Locale.ROOT);
	}

	private static String country(ProviderEntry entry, String setting, String value) {
		String code = value.strip().toUpperCase(Locale.ROOT);
		Settings.require(PhoneNumberUtil.getInstance().getSupportedRegions().contains(code),
				"%s contains '%s', which is not a country code.".formatted(entry.property(setting), code),
				"Use a two-letter ISO 3166 code, such as US or GB. In YAML, \"NO\" needs quotes.");
		return code;
	}

}
