package dev.authstarter.connection.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.session.internal.SessionAuthenticationFactory;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.lifecycle.SessionLineages;
import dev.authstarter.session.internal.lifecycle.SessionLiveness;

import org.springframework.security.core.GrantedAuthority;

/** The check in an application that stores its sessions. */
final class StoredSessionCheck implements ConnectionCheck {

	private static final Duration MIN_INTERVAL = Duration.ofMillis(500);

	/** The record with which each connection's authorities were last compared. */
	private final Cache<OpenConnection, SessionCodec.Encoded> compared = Caffeine.newBuilder()
		.weakKeys()
		.executor(Runnable::run)
		.build();

	private final SessionLineages lineages;

	private final SessionLiveness liveness;

	private final SessionCodec codec;

	private final SessionAuthenticationFactory authentications;

	private final SessionSettings settings;

	StoredSessionCheck(SessionLineages lineages, SessionLiveness liveness, SessionCodec codec,
			SessionAuthenticationFactory authentications, SessionSettings settings) {
		this.lineages = lineages;
		this.liveness = liveness;
		this.codec = codec;
		this.authentications = authentications;
		this.settings = settings;
	}

	/** Leaves a quarter of {@code recheck} for the check itself and for closing. */
	@Override
	public Duration interval() {
		return Collections.max(List.of(this.settings.recheck().dividedBy(4).multipliedBy(3), MIN_INTERVAL));
	}

	/** The request has just filled the cache, so this rarely reads the store. */
	@Override
	public boolean admits(OpenConnection connection) {
		if (connection.credential().bearer()) {
			connection.endBy(connection.credential().session().expiresAt());
		}
		return this.liveness.findCurrentId(connection.sessionId()).isPresent();
	}

	@Override
	public Predicate<OpenConnection> load(List<OpenConnection> connections) {
		// Copied, because a concurrent check may move a connection to a successor.
		Map<OpenConnection, String> ids = connections.stream()
			.collect(Collectors.toMap(Function.identity(), OpenConnection::sessionId));
		Map<String, SessionRow> rows = this.lineages.findCurrent(ids.values());
		return (connection) -> {
			SessionRow row = rows.get(ids.get(connection));
			if (row == null) {
				return false;
			}
			connection.follow(row);
			if (row.delivery() != SessionRow.Delivery.COOKIE) {
				// An access token in the cookie, whose row lasts as long as its refresh
				// token.
				connection.endBy(connection.credential().session().expiresAt());
			}
			return connection.credential().tokenAccepted().getAsBoolean();
		};
	}

	@Override
	public boolean revalidate(OpenConnection connection) {
		SessionRow row = connection.row().orElse(null);
		if (row == null) {
			return true;
		}
		SessionCodec.Encoded record = this.liveness.currentRecord(row).orElse(null);
		if (record == null) {
			return false;
		}
		VerifiedSession<?> opened = connection.credential().session();
		if (!record.equals(this.compared.getIfPresent(connection)) && hasLostAuthority(opened, record)) {
			if (row.id().equals(opened.id())) {
				return false;
			}
			// A connection survives replace, but keeps a withdrawn role no longer than a
			// cookie would.
			connection.endBy(Instant.ofEpochSecond(row.renewedAt()).plus(this.settings.renewEvery()));
		}
		this.compared.put(connection, record);
		return true;
	}

	/** A connection's principal is fixed, so only a new connection gets new roles. */
	private boolean hasLostAuthority(VerifiedSession<?> opened, SessionCodec.Encoded record) {
		Object current = this.codec.decode(record.type(), record.properties()).orElse(null);
		return current == null || (!current.equals(opened.properties()) && !authorities(opened, record.type(), current)
			.containsAll(authorities(opened, opened.type(), opened.properties())));
	}

	/** Leaves out scopes and factors, which do not come from the record. */
	private Collection<GrantedAuthority> authorities(VerifiedSession<?> session, String type, Object record) {
		return this.authentications
			.create(new VerifiedSession<>(type, record, session.subject(), session.id(), session.issuedAt(),
					session.expiresAt(), List.of()))
			.getAuthorities();
	}

}
