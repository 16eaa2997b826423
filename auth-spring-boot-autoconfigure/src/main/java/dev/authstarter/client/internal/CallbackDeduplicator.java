package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Futures;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;

import org.springframework.http.HttpHeaders;

/**
 * Lets a callback that is requested twice, by a reload or a second press at the issuer,
 * exchange its code once. The issuer would take a second exchange for theft. With no
 * store, it holds on one node.
 */
final class CallbackDeduplicator {

	private static final Duration LIFETIME = Duration.ofMinutes(1);

	private final Cache<String, CompletableFuture<Answer>> answers;

	CallbackDeduplicator(Clock clock) {
		this.answers = Caffeine.newBuilder()
			.maximumSize(1000)
			.expireAfterWrite(LIFETIME)
			.ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
			.executor(Runnable::run)
			.build();
	}

	/** Only the browser that holds the verifier gets the first answer's cookies. */
	Reply once(AuthorizationRequestCookies.SavedAuthorization begun, RouteRequest routeRequest,
			Supplier<Reply> exchange) {
		String key = key(routeRequest);
		CompletableFuture<Answer> mine = new CompletableFuture<>();
		CompletableFuture<Answer> first = this.answers.asMap().putIfAbsent(key, mine);
		if (first != null) {
			Answer answer = Futures.await(first);
			if (!Bytes.constantTimeEquals(answer.verifier(), begun.verifier())) {
				return exchange.get();
			}
			answer.cookies().forEach((cookie) -> routeRequest.response().addHeader(HttpHeaders.SET_COOKIE, cookie));
			return answer.reply();
		}
		try {
			Reply reply = exchange.get();
			mine.complete(new Answer(begun.verifier(), reply,
					List.copyOf(routeRequest.response().getHeaders(HttpHeaders.SET_COOKIE))));
			return reply;
		}
		catch (RuntimeException | Error ex) {
			this.answers.asMap().remove(key, mine);
			mine.completeExceptionally(ex);
			throw ex;
		}
	}

	/** Where this callback led a moment ago. */
	Optional<Reply> redirectOf(RouteRequest routeRequest) {
		return Optional.ofNullable(this.answers.getIfPresent(key(routeRequest)))
			.filter((answer) -> answer.isDone() && !answer.isCompletedExceptionally())
			.map((answer) -> answer.join().reply())
			.filter(Reply.Redirect.class::isInstance);
	}

	private static String key(RouteRequest routeRequest) {
		return Bytes
			.digest(routeRequest.request().getParameter("state") + " " + routeRequest.request().getParameter("code"));
	}

	private record Answer(String verifier, Reply reply, List<String> cookies) {

		@Override
		public String toString() {
			return "Answer[hidden]";
		}

	}

}
