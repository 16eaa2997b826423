package dev.authstarter.accountpage.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;

import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Carries the result of a browser's form to the page that follows it, sealed in the URL,
 * for its own session and for ten minutes.
 */
public final class AccountPageUrls {

	private static final String PURPOSE = "account result";

	public static final Duration LIFETIME = Duration.ofMinutes(10);

	private final Supplier<String> accountUrl;

	private final Sealer sealer;

	private final Clock clock;

	public AccountPageUrls(Supplier<String> accountUrl, Sealer sealer, Clock clock) {
		this.accountUrl = accountUrl;
		this.sealer = sealer;
		this.clock = clock;
	}

	String url() {
		return this.accountUrl.get();
	}

	/** The page that asks before an action. */
	String url(BuiltInAccountAction action, @Nullable String id) {
		return Urls.withQuery(Urls.withQuery(url(), "action", action.field()), "id", id);
	}

	Reply redirect(SessionRow row, Map<String, Object> result) {
		return new Reply.Redirect(Urls.withQuery(url(), FlowParameters.PAGE, result.isEmpty() ? null
				: this.sealer.seal(PURPOSE, new Result(row.id(), this.clock.millis(), result))));
	}

	Map<String, Object> of(SessionRow row, HttpServletRequest request) {
		return Requests.field(request, FlowParameters.PAGE)
			.flatMap((sealed) -> this.sealer.open(PURPOSE, sealed, Result.class))
			.filter((result) -> result.session().equals(row.id())
					&& this.clock.millis() - result.at() < LIFETIME.toMillis())
			.map(Result::values)
			.orElse(Map.of());
	}

	private record Result(String session, long at, Map<String, Object> values) {
	}

}
