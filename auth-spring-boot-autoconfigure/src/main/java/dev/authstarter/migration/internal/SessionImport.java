package dev.authstarter.migration.internal;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.LogText;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.protocol.IssuerSettings;
import dev.authstarter.issuer.internal.token.CodeOrRefreshToken;
import dev.authstarter.issuer.internal.token.RefreshTokenCodec;
import dev.authstarter.issuer.internal.token.RefreshTokenRotation;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.ImportedSessionRepository;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.SignedClaims;

import org.springframework.util.ConcurrentLruCache;

/**
 * Imports each unused refresh token as an ordinary session. The token becomes that
 * session's first refresh token, so rotation, reuse detection and revocation apply
 * unchanged.
 */
public final class SessionImport {

	/**
	 * With the other claims, a token stays below {@link SignedClaims#MAX_TOKEN_LENGTH}.
	 */
	private static final int MAX_RECORD_BYTES = 11_000;

	private static final ImportResult ENDED = ImportResult.ignored("its subject's sessions were ended here");

	private final ConcurrentLruCache<String, Optional<Client>> clients;

	private final ImportedSessionRepository rows;

	private final SessionCodec codec;

	private final RefreshTokenCodec refreshTokens;

	private final IssuerSettings settings;

	private final PasswordImport passwords;

	private final ImportJournal journal;

	private final Clock clock;

	public SessionImport(ClientRegistry clients, ImportedSessionRepository rows, SessionCodec codec,
			RefreshTokenCodec refreshTokens, IssuerSettings settings, PasswordImport passwords, ImportJournal journal,
			Clock clock) {
		this.clients = new ConcurrentLruCache<>(1000, clients::findStatic);
		this.rows = rows;
		this.codec = codec;
		this.refreshTokens = refreshTokens;
		this.settings = settings;
		this.passwords = passwords;
		this.journal = journal;
		this.clock = clock;
	}

	ImportResult token(OpenAuthRefreshToken token, SourceSummary summary) {
		if (token.isUsed()) {
			return ImportResult.ignored("it is spent");
		}
		if (!token.isComplete()) {
			return ImportResult.rejected("it lacks its type, properties or client, or is not in OpenAuth's form");
		}
		ImportResult result = importComplete(token, summary);
		if (result.status() == ImportResult.Status.REJECTED && !this.journal.isDryRun()) {
			// A later run may import the token, and must then know of any password reset
			// in between.
			link(token, summary);
		}
		return result;
	}

	private ImportResult importComplete(OpenAuthRefreshToken token, SourceSummary summary) {
		Client client = this.clients.get(token.clientId()).orElse(null);
		if (client == null || client.isThirdParty() || !client.mayUse(GrantType.REFRESH_TOKEN)) {
			return ImportResult.rejected("its client '%s' %s".formatted(LogText.of(token.clientId()), (client == null)
					? "must be listed in auth.issuer.clients"
					: client.isThirdParty() ? "needs consent, and gets no record" : "is not listed for refresh_token"));
		}
		String properties = token.properties().toString();
		String claims = "{\"sub\":%s,\"properties\":%s}".formatted(Json.write(token.subject()), properties);
		if (claims.getBytes(StandardCharsets.UTF_8).length > MAX_RECORD_BYTES || Json.readObject(claims).isEmpty()) {
			return ImportResult.rejected("its record is too large or too deeply nested for a token");
		}
		Optional<String> recordSubject = subjectOf(token.type(), properties);
		if (recordSubject.isEmpty()) {
			return ImportResult.rejected(
					"there is no @SessionType(\"%s\") that its properties fit".formatted(LogText.of(token.type())));
		}
		SessionRow row = row(token, client, properties);
		if (row.expiresAt() <= row.renewedAt()) {
			return ImportResult.ignored("it has expired, or is older than auth.issuer.ttl.max-lifetime");
		}
		return add(token, row, subjectAliases(token, recordSubject.get(), summary), summary);
	}

	private Optional<String> subjectOf(String type, String properties) {
		try {
			return this.codec.decode(type, properties).map((record) -> this.codec.encode(record).subject());
		}
		catch (IllegalArgumentException ex) {
			return Optional.empty();
		}
	}

	/**
	 * Where both OpenAuth and this issuer specify a lifetime, the shorter one applies.
	 */
	private SessionRow row(OpenAuthRefreshToken token, Client client, String properties) {
		long now = this.clock.instant().getEpochSecond();
		long expiry = expiryOf(token).getEpochSecond();
		long issued = (token.refreshSeconds() > 0 && token.entry().expiry() != null)
				? Math.max(0, Math.min(now, expiry - token.refreshSeconds())) : now;
		long refresh = shorter(token.refreshSeconds(), this.settings.refreshTtl());
		// The default maximum lifetime must not reject a token that OpenAuth would
		// accept.
		long allowed = this.settings.maxLifetimeSet() ? this.settings.maxLifetime().toSeconds() - (now - issued)
				: refresh;
		long left = Math.min(Math.min(expiry - now, refresh), allowed);
		CodeOrRefreshToken codeOrRefreshToken = this.refreshTokens.parse(token.text()).orElseThrow();
		Grant grant = new RefreshTokenRotation(codeOrRefreshToken.generation(),
				this.refreshTokens.hash(codeOrRefreshToken), List.of())
			.applyTo(Grant.forClient(client).withRefreshTtl(Duration.ofSeconds(refresh)));
		return new SessionRow(codeOrRefreshToken.sessionId(), token.subject(), token.type(), properties,
				SessionRow.Delivery.CLIENT, shorter(token.accessSeconds(), this.settings.accessTtl()), issued, now,
				now + left, new SessionRow.Source(null, client.id(), null), null, grant.values());
	}

	private static long shorter(long theirs, Duration ours) {
		return (theirs > 0) ? Math.min(theirs, ours.toSeconds()) : ours.toSeconds();
	}

	private static Instant expiryOf(OpenAuthRefreshToken token) {
		return Objects.requireNonNullElse(token.entry().expiry(), AuthStore.NEVER);
	}

	/**
	 * Every subject under which the session must be revocable: its own, the one that its
	 * record has in this application, and the one that OpenAuth stored for the address.
	 */
	private Set<String> subjectAliases(OpenAuthRefreshToken token, String recordSubject, SourceSummary summary) {
		Set<String> names = new LinkedHashSet<>(List.of(token.subject()));
		String computed = token.computedSubject();
		if (!summary.isShared(computed)) {
			names.add(computed);
		}
		if (computed.equals(token.subject()) || !this.codec.isHashedSubject(recordSubject)) {
			names.add(recordSubject);
		}
		return names;
	}

	private ImportResult add(OpenAuthRefreshToken token, SessionRow row, Set<String> names, SourceSummary summary) {
		if (this.journal.wasCompleted() && this.journal.anyRevoked(names)) {
			return ENDED;
		}
		return this.journal.writeOnce("token " + token.text(), expiryOf(token),
				new ImportJournal.Write(() -> this.rows.exists(row), () -> {
					link(token, summary);
					boolean added = this.rows.save(row, names);
					// A revocation writes its marker before it looks for sessions, so
					// either it finds this session or this check finds the marker.
					if (this.journal.anyRevoked(names)) {
						this.rows.delete(row);
						return false;
					}
					return added;
				}, () -> this.rows.delete(row)), ImportResult.ALREADY_IMPORTED);
	}

	/**
	 * Links by address too, since OpenAuth stores no subject for a user who has only
	 * registered.
	 */
	private void link(OpenAuthRefreshToken token, SourceSummary summary) {
		Stream.of(token.subject(), token.properties().path("email").stringValue(""))
			.distinct()
			.flatMap((text) -> Address.email(text).stream())
			.filter((address) -> summary.accountsAt(address) > 0)
			.forEach((address) -> this.passwords.link(address, token.subject()));
	}

}
