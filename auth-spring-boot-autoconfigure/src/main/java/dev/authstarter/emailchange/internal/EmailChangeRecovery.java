package dev.authstarter.emailchange.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.account.EmailChanger;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.IdentityChangeHook;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.SignInListener;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Finishes an interrupted email change when somebody signs in with either of its
 * addresses, so that the handler never looks for an address that the application has
 * already replaced. The user authorized the change earlier, so this needs no MFA, and the
 * sign-in still has to pass it.
 */
final class EmailChangeRecovery implements IdentityChangeHook, SignInListener {

	/**
	 * A request attribute: the change for which the {@link EmailChanger} has failed
	 * again.
	 */
	private static final String UNDECIDED = EmailChangeRecovery.class.getName() + ".undecided";

	private static final Log logger = LogFactory.getLog(EmailChangeRecovery.class);

	private final EmailChangeRepository changes;

	private final EmailChangeService service;

	private final AddressProviders providers;

	EmailChangeRecovery(EmailChangeRepository changes, EmailChangeService service, AddressProviders providers) {
		this.changes = changes;
		this.service = service;
		this.providers = providers;
	}

	/**
	 * The password has moved with the account, but the old mailbox proves nothing any
	 * more.
	 */
	@Override
	public AuthenticationResult beforeSignIn(AuthenticationResult authentication, Provider provider,
			HttpServletRequest request) {
		String email = authentication.identity().email().flatMap(Address::email).map(Address::value).orElse(null);
		EmailChange change = (authentication.storedOrigin() == null) ? finishMoveFrom(email, request).orElse(null)
				: null;
		if (change == null || !this.providers.contains(provider.name())) {
			return authentication;
		}
		if (!authentication.amr().contains(Assurance.PASSWORD)
				|| authentication.pendingChanges().containsKey(AuthenticationResult.REGISTERED)) {
			throw oldAddress();
		}
		Map<String, String> pendingChanges = new HashMap<>(authentication.pendingChanges());
		pendingChanges.replaceAll((key, value) -> value.equals(change.from()) ? change.to() : value);
		return new AuthenticationResult(Address.ofNormalised(change.to()).proven(), authentication.amr(),
				pendingChanges, null);
	}

	@Override
	public boolean replaceIfOutdated(StoredIdentity identity, HttpServletRequest request) {
		return finishMoveFrom(identity.email(), request).isPresent();
	}

	/**
	 * Finishes any change of this address, and returns it if this was its old address.
	 */
	private Optional<EmailChange> finishMoveFrom(@Nullable String email, HttpServletRequest request) {
		return Optional.ofNullable(email)
			.flatMap(this.changes::findByAddress)
			.filter((change) -> finish(change, request))
			.filter((change) -> change.from().equals(email));
	}

	private boolean finish(EmailChange change, HttpServletRequest request) {
		try {
			this.service.accept(change);
		}
		catch (EmailChangeService.ChangerFailedException ex) {
			request.setAttribute(UNDECIDED, change);
			return false;
		}
		catch (SignInException ex) {
			logger.info("An interrupted email change was cancelled (%s)".formatted(LogText.of(ex.code())));
			return false;
		}
		try {
			this.service.finish(change, change.lineage());
		}
		catch (StoreUnavailableException ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			// A broken bean of the application's must not lock the user out.
			logger.error(
					"An AccountData bean or the PasswordStore failed, so an email change stays unfinished until the user's next sign-in",
					ex);
		}
		return true;
	}

	/**
	 * If the {@link EmailChanger} keeps failing, the handler's subject shows which
	 * address it has stored.
	 */
	@Override
	public PendingSignInState beforeSteps(SignIn signIn, PendingSignInState pending) {
		if (!(signIn.request().getAttribute(UNDECIDED) instanceof EmailChange change)
				|| !this.providers.contains(signIn.identity().provider())) {
			return pending;
		}
		boolean withOldAddress = signIn.identity().subject().equals(change.from());
		if (withOldAddress == pending.subject().equals(change.subject())) {
			this.changes.remove(change);
			return pending;
		}
		this.changes.markAccepted(change);
		this.service.finish(change, change.lineage());
		if (withOldAddress) {
			throw oldAddress();
		}
		return pending;
	}

	private static SignInException oldAddress() {
		return new SignInException(EmailChangeErrors.CHANGED, "The account has moved to another email address");
	}

}
