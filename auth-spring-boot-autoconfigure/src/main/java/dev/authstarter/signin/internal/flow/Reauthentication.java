package dev.authstarter.signin.internal.flow;

import java.util.List;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.Reply;
import org.jspecify.annotations.Nullable;

/**
 * Marks a flow in which a signed-in user authenticates again.
 *
 * @param identity a digest of the identity that began the session. It is set only if the
 * same user may get another subject, as with a hashed record or a client's session
 * @param reason the last part of the message key that explains the request
 * @param providers the providers that the page offers
 * @param cancelTo where Cancel leads
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Reauthentication(String subject, @Nullable String identity, String reason, List<String> providers,
		@Nullable String cancelTo) {

	/** In a sign-in URL: asks for re-authentication, and gives the reason. */
	public static final String REASON_PARAMETER = "auth_reason";

	/** In a sign-in URL: where Cancel leads. */
	public static final String CANCEL_PARAMETER = "auth_cancel";

	/** In a client's authorization request: the session whose user must sign in again. */
	public static final String SESSION_PARAMETER = "auth_session";

	/**
	 * In a client's request to its issuer: the session to which the client will link the
	 * new sign-in.
	 */
	public static final String LINK_PARAMETER = "auth_link";

	/** The default reason. */
	public static final String STEP_UP = "step-up";

	public static final String CANCEL = "cancel";

	/** The {@code action} that begins a plain sign-in, which resumes nothing. */
	public static final String SWITCH = "switch";

	/** The URL of the flow's re-authentication page, or of one of its actions. */
	public static String url(Site site, FlowState flow, @Nullable String action) {
		return Urls.withQuery(Urls.withQuery(site.signInUrl(), "flow", flow.id()), "action", action);
	}

	/** Adds Cancel, and "Use another account" unless a client has named the account. */
	public static Reply.View withCancelAndSwitchLinks(Reply.View page, Site site, FlowState flow) {
		Reply.View cancellable = page.with("cancelUrl", url(site, flow, CANCEL));
		return flow.namesAccount() ? cancellable : cancellable.with("switchUrl", url(site, flow, SWITCH));
	}

	public static String digestOf(String provider, String subject) {
		return Bytes.digest(provider + " " + subject);
	}

	public boolean isMetBy(String signedIn, Identity proven) {
		return this.subject.equals(signedIn) || digestOf(proven.provider(), proven.subject()).equals(this.identity);
	}

}
