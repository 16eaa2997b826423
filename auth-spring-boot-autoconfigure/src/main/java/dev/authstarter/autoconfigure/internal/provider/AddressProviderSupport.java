package dev.authstarter.autoconfigure.internal.provider;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import com.google.i18n.phonenumbers.PhoneNumberUtil;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.message.Message;
import dev.authstarter.provider.code.internal.CodeProvider;
import dev.authstarter.provider.link.internal.LinkProvider;
import dev.authstarter.provider.link.internal.LinkTokenService;
import dev.authstarter.provider.link.internal.StatelessLinkTokenService;
import dev.authstarter.provider.link.internal.StoredLinkTokenService;
import dev.authstarter.provider.password.internal.PasswordProviderFactory;
import dev.authstarter.signin.AddressPolicy;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.address.MessageDispatcher;
import dev.authstarter.signin.internal.address.OneTimeCodeService;
import dev.authstarter.signin.internal.address.PhoneNumberAllowList;
import dev.authstarter.signin.internal.completion.AllowedEmails;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.Sealer;

import org.springframework.context.ApplicationContext;
import org.springframework.util.StringUtils;

/** Makes the providers that prove an address by sending something to it. */
public final class AddressProviderSupport implements ProviderFactory {

	static final Set<String> TYPES = Set.of("link", "code", "password");

	public static final Duration DEFAULT_TTL = Duration.ofMinutes(15);

	private final ApplicationContext beans;

	public AddressProviderSupport(ApplicationContext beans) {
		this.beans = beans;
	}

	@Override
	public Set<String> types() {
		return TYPES;
	}

	@Override
	public Provider create(ProviderEntry entry) {
		boolean password = entry.type().equals("password");
		entry.allowOnly(password ? Set.of("ttl", "registration", "refuse-common")
				: Set.of("mode", "ttl", "region", "countries"));
		if (entry.type().equals("link")) {
			return link(entry);
		}
		bean(StoreMode.class).requireStore("Provider '" + entry.name() + "'");
		Settings.require(ttl(entry).compareTo(FlowCookies.LIFETIME) <= 0,
				entry.property("ttl") + " is longer than the flow in which the code is typed.",
				"Set it to 30m or less.");
		AllowedEmails allowed = new AllowedEmails(bean(AuthProperties.class).allowedEmails());
		// A password would be kept for an address that can never sign in.
		Predicate<Address> admitted = (address) -> !password || allowed.allows(address.value());
		OneTimeCodeService codes = new OneTimeCodeService(bean(AuthStore.class), bean(Sealer.class),
				bean(MessageDispatcher.class), bean(AccountRateLimiter.class), admitted, ttl(entry),
				bean(AuthClock.class).get());
		AddressForm form = form(entry);
		return password ? PasswordProviderFactory.create(entry, label(entry, form), form, codes, allowed, this.beans)
				: new CodeProvider(label(entry, form), form, codes);
	}

	public static List<String> namesIn(AuthProperties properties) {
		return TYPES.stream().flatMap((type) -> properties.providersOfType(type).stream()).toList();
	}

	private Provider link(ProviderEntry entry) {
		Clock clock = bean(AuthClock.class).get();
		LinkTokenService linkTokenService = bean(StoreMode.class).stateless()
				? new StatelessLinkTokenService(bean(Sealer.class), clock)
				: new StoredLinkTokenService(bean(AuthStore.class), bean(Sealer.class), clock);
		AddressForm form = form(entry);
		return new LinkProvider(label(entry, form), form, bean(MessageDispatcher.class), linkTokenService, ttl(entry));
	}

	/** The name is a message key, so that it follows the visitor's language. */
	private static ProviderDescriptor label(ProviderEntry entry, AddressForm form) {
		return entry.label("auth.provider." + entry.type() + "." + Address.field(form.channel()));
	}

	private static Duration ttl(ProviderEntry entry) {
		return Settings.atLeastOneSecond(Objects.requireNonNullElse(entry.settings().ttl(), DEFAULT_TTL),
				entry.property("ttl"));
	}

	private AddressForm form(ProviderEntry entry) {
		ProviderProperties settings = entry.settings();
		String region = StringUtils.hasText(settings.region()) ? country(entry, "region", settings.region()) : null;
		String mode = Objects.requireNonNullElse(settings.mode(), "").strip().toLowerCase(Locale.ROOT);
		Settings.require(Set.of("", "email", "phone").contains(mode),
				"%s is '%s'.".formatted(entry.property("mode"), mode), "Set it to email or phone.");
		Predicate<Address> policy = policy(entry, this.beans);
		if (!entry.sendsTexts()) {
			Settings.require(region == null && settings.countries().isEmpty(),
					entry.property((region != null) ? "region" : "countries")
							+ " is about phone numbers, but this provider takes only email addresses.",
					"Remove it, or set " + entry.property("mode") + " to phone.");
			return new AddressForm(Message.Channel.EMAIL, null, policy);
		}
		Settings.require(bean(MessageDispatcher.class).supports(Message.Channel.PHONE),
				entry.property("mode") + " is 'phone', but messages go out by mail.",
				"Declare a MessageSender bean that sends SMS.");
		Set<String> countries = settings.countries()
			.stream()
			.map((code) -> country(entry, "countries", code))
			.collect(Collectors.toSet());
		return new AddressForm(Message.Channel.PHONE, region, new PhoneNumberAllowList(countries).and(policy));
	}

	private static String country(ProviderEntry entry, String setting, String value) {
		String code = value.strip().toUpperCase(Locale.ROOT);
		Settings.require(PhoneNumberUtil.getInstance().getSupportedRegions().contains(code),
				"%s has '%s', which is no country code.".formatted(entry.property(setting), code),
				"Use two letters, such as US or GB; in YAML, \"NO\" needs quotes.");
		return code;
	}

	/** What {@code email-domains} and the application's policies let a message go to. */
	public static Predicate<Address> policy(ProviderEntry entry, ApplicationContext beans) {
		List<AddressPolicy> policies = beans.getBeanProvider(AddressPolicy.class).orderedStream().toList();
		List<String> domains = entry.settings().emailDomains();
		return (address) -> (domains.isEmpty() || address.isIn(domains))
				&& policies.stream().allMatch((policy) -> policy.allows(address.value(), address.channel()));
	}

	private <T> T bean(Class<T> type) {
		return this.beans.getBean(type);
	}

}
