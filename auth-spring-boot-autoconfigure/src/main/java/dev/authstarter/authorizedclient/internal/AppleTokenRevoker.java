package dev.authstarter.authorizedclient.internal;

import java.util.List;

import dev.authstarter.account.AccountData;
import dev.authstarter.internal.LogText;
import dev.authstarter.provider.oauth2.internal.OAuth2TokenRefresher;
import dev.authstarter.signin.SignInException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Revokes Sign in with Apple tokens when their account is deleted, as the App Store
 * requires. A failure is only logged, so that an outage at Apple cannot prevent a
 * deletion.
 *
 * @param names the providers of type {@code apple}
 */
record AppleTokenRevoker(List<String> names, TokenProviders providers,
		TokenRepository repository) implements AccountData {

	private static final Log logger = LogFactory.getLog(AppleTokenRevoker.class);

	@Override
	public void delete(String subject) {
		for (String name : this.names) {
			this.providers.refresher(name)
				.ifPresent((apple) -> this.repository.find(new TokenKey(subject, name))
					.ifPresent((tokens) -> revoke(name, apple, tokens)));
		}
	}

	private static void revoke(String name, OAuth2TokenRefresher apple, StoredTokens tokens) {
		String refreshToken = tokens.refreshToken();
		try {
			if (refreshToken != null) {
				apple.revoke(refreshToken, "refresh_token");
			}
			else {
				apple.revoke(tokens.access().value(), "access_token");
			}
		}
		catch (SignInException ex) {
			logger.warn(("The token of provider '%s' could not be revoked. The account's deletion continues, "
					+ "and the user can remove the application in their Apple Account settings. Cause: %s")
				.formatted(name, LogText.of(ex.getMessage())));
		}
	}

}
