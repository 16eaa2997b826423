package dev.authstarter.autoconfigure.internal.provider;

import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.provider.oauth1.internal.OAuth1ProviderFactory;
import dev.authstarter.provider.oauth2.internal.OAuth2ProviderTypes;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ProviderDescriptor;

import org.springframework.beans.DirectFieldAccessor;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.util.ObjectUtils;
import org.springframework.util.StringUtils;

/** One entry under {@code auth.providers}. */
public record ProviderEntry(String name, ProviderProperties settings) {

	private static final Set<String> COMMON = Set.of("type", "enabled", "display-name", "hidden", "email-domains");

	public String type() {
		return this.settings.typeOr(this.name);
	}

	/** The entries that become providers. */
	static List<ProviderEntry> activeIn(AuthProperties properties) {
		return properties.providers()
			.entrySet()
			.stream()
			.map((entry) -> new ProviderEntry(entry.getKey(), entry.getValue()))
			.filter((entry) -> entry.settings.enabled() && !entry.isSkipped())
			.toList();
	}

	boolean sendsTexts() {
		String mode = this.settings.mode();
		return Set.of("link", "code").contains(type()) && mode != null && mode.strip().equalsIgnoreCase("phone");
	}

	/** Whether it cannot work without a sender of email. */
	boolean sendsEmail() {
		return (AddressProviderSupport.TYPES.contains(type()) && !sendsTexts())
				|| Boolean.TRUE.equals(this.settings.confirmEmail());
	}

	/** Whether it is optional, and has yet to be given its client id. */
	public boolean isSkipped() {
		String id = this.settings.clientId();
		return Boolean.TRUE.equals(this.settings.optional())
				&& (OAuth2ProviderTypes.ALL.containsKey(type()) || OAuth1ProviderFactory.TYPES.contains(type()))
				&& (!StringUtils.hasText(id) || Settings.PLACEHOLDER.matcher(id.strip()).matches());
	}

	/** The full name of one of its settings, for messages. */
	public String property(String setting) {
		return "auth.providers." + this.name + "." + setting;
	}

	/** A second entry of one type must not look like the first on the chooser. */
	public ProviderDescriptor brandLabel(String brand) {
		return label(
				(!brand.isEmpty() && this.name.equalsIgnoreCase(type())) ? brand : StringUtils.capitalize(this.name));
	}

	public ProviderDescriptor label(String defaultDisplayName) {
		for (String domain : this.settings.emailDomains()) {
			Settings.require(Address.email("a@" + domain.strip()).isPresent(),
					"%s has '%s', which is no domain.".formatted(property("email-domains"), domain),
					"List plain domains, such as example.com.");
		}
		String displayName = this.settings.displayName();
		return new ProviderDescriptor(this.name, type(),
				StringUtils.hasText(displayName) ? displayName : defaultDisplayName, this.settings.hidden(),
				Set.copyOf(this.settings.emailDomains()));
	}

	/**
	 * Refuses a setting that this type would ignore, since whoever set it expects an
	 * effect.
	 */
	public void allowOnly(Collection<String> own) {
		for (RecordComponent component : ProviderProperties.class.getRecordComponents()) {
			String setting = DataObjectPropertyName.toDashedForm(component.getName());
			Settings.require(
					COMMON.contains(setting) || own.contains(setting)
							|| ObjectUtils
								.isEmpty(new DirectFieldAccessor(this.settings).getPropertyValue(component.getName())),
					"%s has no meaning for a provider of type '%s'.".formatted(property(setting), type()),
					"Remove it. That type's own settings are " + String.join(", ", new TreeSet<>(own)) + ".");
		}
	}

}
