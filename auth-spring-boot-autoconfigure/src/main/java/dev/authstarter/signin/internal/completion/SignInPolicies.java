package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.LogText;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.DefaultSessionInfo;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInPolicy;
import dev.authstarter.signin.internal.StoredIdentity;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Calls every {@link SignInPolicy} bean, for sign-ins and for the session package. The
 * beans are resolved at first use, since they may depend on {@code Sessions}.
 */
public final class SignInPolicies implements SessionPolicy {

	private static final Log logger = LogFactory.getLog(SignInPolicies.class);

	private final Supplier<List<SignInPolicy>> policies;

	private final AccountBlockPolicy blocks;

	private final SessionCodec codec;

	public SignInPolicies(Supplier<List<SignInPolicy>> policies, AccountBlockPolicy blocks, SessionCodec codec) {
		this.policies = policies;
		this.blocks = blocks;
		this.codec = codec;
	}

	public void beforeSend(Flow flow, String address) {
		this.policies.get().forEach((policy) -> policy.beforeSend(flow, address));
	}

	void check(SignIn signIn) {
		this.blocks.check(signIn.identity());
		this.policies.get().forEach((policy) -> policy.check(signIn));
	}

	@Override
	public void admit(String subject) {
		this.policies.get().forEach((policy) -> policy.admit(subject));
	}

	@Override
	public boolean allowsRenewal(SessionRow row) {
		if (this.policies.get().isEmpty()) {
			return true;
		}
		SessionInfo session = new DefaultSessionInfo(row, this.codec);
		Optional<Identity> identity = StoredIdentity.of(row).map(StoredIdentity::toIdentityWithoutClaims);
		try {
			this.policies.get().forEach((policy) -> policy.recheck(session, identity));
			return true;
		}
		catch (SignInException ex) {
			logger.info("A SignInPolicy rejected the renewal of a session (%s): %s".formatted(LogText.of(ex.code()),
					LogText.of(ex.getMessage())));
			return false;
		}
	}

}
