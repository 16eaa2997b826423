package dev.authstarter.accountpage.internal;

import java.time.Clock;
import java.util.Map;
import java.util.function.Supplier;

import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import org.jspecify.annotations.Nullable;

/**
 * The account page's URLs. The result of a form travels to the next page encrypted in the
 * URL, bound to its session and valid for a short time.
 */
record AccountPageUrls(Supplier<String> accountUrl, Sealer sealer, Clock clock) {

	private static final String PURPOSE = "account result";

	String url() {
		return this.accountUrl.get();
	}

	String promptUrl(String action, @Nullable String id) {
		return Urls.withQuery(Urls.withQuery(url(), "action", action), "id", id);
	}

	Reply redirect(SessionRow session, Map<String, Object> values) {
		return new Reply.Redirect(Urls.withQuery(url(), FlowParameters.PAGE, values.isEmpty() ? null
				: this.sealer.seal(PURPOSE, new SealedResult(session.id(), this.clock.millis(), values))));
	}

	Map<String, Object> resultOf(AccountRequest request) {
		return Requests.field(request.http(), FlowParameters.PAGE)
			.flatMap((sealed) -> this.sealer.open(PURPOSE, sealed, SealedResult.class))
			.filter((result) -> result.session().equals(request.session().id())
					&& this.clock.millis() - result.at() < AccountAction.Result.LIFETIME.toMillis())
			.map(SealedResult::values)
			.orElse(Map.of());
	}

	private record SealedResult(String session, long at, Map<String, Object> values) {
	}

}
