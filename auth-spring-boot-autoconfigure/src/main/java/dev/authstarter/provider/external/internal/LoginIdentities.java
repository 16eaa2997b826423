package dev.authstarter.provider.external.internal;

import java.util.List;
import java.util.Map;

import dev.authstarter.provider.springsecurity.internal.TypedUserNames;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ExternalLoginProvider;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.handler.ExternalLoginHandler;
import org.jspecify.annotations.Nullable;

import org.springframework.core.convert.converter.Converter;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.util.Assert;

/** Turns a Spring Security login into an identity. */
record LoginIdentities(LoginProviders providers, TypedUserNames names, SignInCompletion completion) {

	/**
	 * The provider, and the identity at that provider.
	 * @param named whether the application chose the provider's name
	 */
	ExternalLoginHandler.Verified verify(SpringLogin login, String name, boolean named,
			@Nullable Converter<Authentication, Identity> converter) {
		Assert.state(new AuthenticationTrustResolverImpl().isAuthenticated(login.authentication()),
				"The success handler was given an Authentication that is anonymous or not authenticated");
		Provider provider = this.providers.require(name);
		if (!named) {
			requireUnambiguous(login, provider);
		}
		Identity converted = (converter != null) ? convert(login, converter, name) : null;
		Identity identity = (provider instanceof ExternalProvider) ? external(login, name, named, converted)
				: LoginProviders.loadUser(provider,
						(converted != null) ? converted.subject() : login.authentication().getName());
		return new ExternalLoginHandler.Verified(provider,
				new AuthenticationResult(identity, login.amr(), Map.of(), null, login.authTime()));
	}

	/**
	 * A wrong guess would give a user a second subject without MFA, or another's account.
	 */
	private void requireUnambiguous(SpringLogin login, Provider provider) {
		Assert.state(!login.lacksRegistrationId(), "The SAML login has no registration id. "
				+ "Return a Saml2AssertionAuthentication, or name its provider with successHandler().provider(...)");
		if (login.registrationId().isPresent()) {
			Assert.state(
					provider instanceof ExternalProvider && !provider.name().equals(ExternalLoginProvider.DEFAULT_NAME),
					() -> ("The registration id '%s' is also the name of another provider. "
							+ "Rename the registration, or name its provider with successHandler().provider(...)")
						.formatted(provider.name()));
			return;
		}
		List<String> stores = this.providers.userStores();
		Assert.state(stores.isEmpty(), () -> ("The login may have the users of provider '%1$s'. If it does, use "
				+ "successHandler().provider(\"%1$s\"), so that their MFA applies. If not, give it another name")
			.formatted(stores.get(0)));
	}

	private static Identity convert(SpringLogin login, Converter<Authentication, Identity> converter, String provider) {
		Identity identity = converter.convert(login.authentication());
		if (identity == null) {
			throw new SignInException(ErrorCodes.ACCESS_DENIED, "The identity converter returned null");
		}
		Assert.state(identity.provider().isBlank() || identity.provider().equals(provider),
				"The identity converter cannot choose the provider. Name it with successHandler().provider(...)");
		return identity;
	}

	private Identity external(SpringLogin login, String provider, boolean named, @Nullable Identity converted) {
		Identity own = (converted != null) ? UserStoreProvider.withoutStoreClaim(converted) : identityOf(login);
		Identity identity = named ? qualified(own, login) : own;
		if (converted != null && this.completion.canLink()) {
			// The application's converter and SignInHandler decide the authorities.
			return identity;
		}
		String name = login.authentication().getName();
		String username = this.providers.looksLikeSubject(name) ? provider + ":" + identity.subject() : name;
		return ExternalLoginSessionFactory.withAuthorities(identity, username, login.authorities());
	}

	private Identity identityOf(SpringLogin login) {
		return login.registrationId().isPresent() ? login.toFederatedIdentity()
				: Identity.withSubject(this.names.idOf(login.authentication()))
					.name(login.authentication().getName())
					.build();
	}

	/**
	 * One name may serve several logins. Only a registration id is followed by the first
	 * colon, so no user of one login can have the subject of another's.
	 */
	private static Identity qualified(Identity identity, SpringLogin login) {
		return Identity
			.withSubject(login.registrationId()
				.map((id) -> escape(id) + ":" + identity.subject())
				.orElseGet(() -> escape(identity.subject())))
			.provenEmail(identity.email().orElse(null))
			.provenPhone(identity.phone().orElse(null))
			.name(identity.name().orElse(null))
			.picture(identity.picture().orElse(null))
			.claims(identity.claims())
			.tokens(identity.tokens())
			.build();
	}

	private static String escape(String text) {
		return text.replace("%", "%25").replace(":", "%3A");
	}

}
