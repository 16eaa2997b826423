package dev.authstarter.event.internal;

import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.DefaultAuthEvent.Field;
import dev.authstarter.internal.Events;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.http.ClientAddress;
import dev.authstarter.internal.http.Requests;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Builds and publishes {@link AuthEvent}s. An event gets the IP address and user agent of
 * the thread's request.
 */
public final class AuthEvents {

	private static final Log logger = LogFactory.getLog(AuthEvents.class);

	private static final int MAX_FIELD_LENGTH = 512;

	private static final String ACTOR = AuthEvents.class.getName() + ".actor";

	private final Events events;

	private final Supplier<List<AuthEventRecorder>> recorders;

	private final Supplier<List<ActorResolver>> actors;

	private final Clock clock;

	public AuthEvents(Events events, Supplier<List<AuthEventRecorder>> recorders, Supplier<List<ActorResolver>> actors,
			Clock clock) {
		this.actors = actors;
		this.events = events;
		this.recorders = recorders;
		this.clock = clock;
	}

	/** Names the actor of every later event in this request that has another subject. */
	public static void setActor(HttpServletRequest request, String actor) {
		request.setAttribute(ACTOR, actor);
	}

	public Builder success(String type) {
		return new Builder(type, AuthEvent.Outcome.SUCCESS);
	}

	public Builder failure(String type, String error) {
		return new Builder(type, AuthEvent.Outcome.FAILURE).detail(error);
	}

	/** An event that has not been published yet. A null or empty value is left out. */
	public final class Builder {

		private final String type;

		private final AuthEvent.Outcome outcome;

		private final Map<Field, String> fields = new EnumMap<>(Field.class);

		private Builder(String type, AuthEvent.Outcome outcome) {
			this.type = type;
			this.outcome = outcome;
		}

		public Builder subject(@Nullable String subject) {
			return with(Field.SUBJECT, subject);
		}

		public Builder actor(@Nullable String actor) {
			return with(Field.ACTOR, actor);
		}

		public Builder address(@Nullable String address) {
			return with(Field.ADDRESS, address);
		}

		public Builder provider(@Nullable String provider) {
			return with(Field.PROVIDER, provider);
		}

		public Builder clientId(@Nullable String clientId) {
			return with(Field.CLIENT_ID, clientId);
		}

		public Builder tenant(@Nullable String tenant) {
			return with(Field.TENANT, tenant);
		}

		public Builder sessionId(@Nullable String sessionId) {
			return with(Field.SESSION_ID, sessionId);
		}

		public Builder detail(@Nullable String detail) {
			return with(Field.DETAIL, detail);
		}

		public Builder reason(@Nullable String reason) {
			return with(Field.REASON, reason);
		}

		private Builder with(Field field, @Nullable String value) {
			if (StringUtils.hasLength(value)) {
				boolean identifier = field == Field.SUBJECT || field == Field.ACTOR;
				this.fields.put(field,
						identifier ? value : LogText.withoutControls(StringUtils.truncate(value, MAX_FIELD_LENGTH)));
			}
			return this;
		}

		/** Never throws, so the operation stands even if its event cannot be stored. */
		public void publish() {
			Events.invokeSafely(() -> {
				DefaultAuthEvent event = build();
				AuthEvents.this.recorders.get()
					.forEach((recorder) -> Events.invokeSafely(() -> recorder.record(event)));
				AuthEvents.this.events.publish(event);
			});
		}

		/** For an operation that must not happen unless its event is stored. */
		public void publishOrThrow() {
			DefaultAuthEvent event = build();
			AuthEvents.this.recorders.get().forEach((recorder) -> recorder.recordOrRollBack(event));
			AuthEvents.this.events.publish(event);
		}

		private DefaultAuthEvent build() {
			if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes servlet) {
				addRequest(servlet.getRequest());
			}
			return toEvent();
		}

		private void addRequest(HttpServletRequest request) {
			try {
				with(Field.IP, ClientAddress.full(request)).with(Field.USER_AGENT, Requests.userAgent(request));
				Optional.ofNullable((String) request.getAttribute(ACTOR))
					.or(() -> AuthEvents.this.actors.get()
						.stream()
						.flatMap((resolver) -> resolver.resolve(toEvent(), request).stream())
						.findFirst())
					.filter((actor) -> !actor.equals(this.fields.get(Field.SUBJECT)))
					.ifPresent((actor) -> this.fields.putIfAbsent(Field.ACTOR, actor));
			}
			catch (IllegalStateException ex) {
				logger.debug("An event has no IP address, because its thread's request has already ended", ex);
			}
		}

		private DefaultAuthEvent toEvent() {
			return new DefaultAuthEvent(this.type, AuthEvents.this.clock.instant().truncatedTo(ChronoUnit.MILLIS),
					this.outcome, this.fields);
		}

	}

}
