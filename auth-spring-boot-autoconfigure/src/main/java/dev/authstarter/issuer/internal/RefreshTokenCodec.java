package dev.authstarter.issuer.internal;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.lifecycle.ImportedSessionRepository;
import dev.authstarter.token.internal.Sealer;

/**
 * Encodes authorization codes and refresh tokens as {@code
 * session.generation.secret.mac}. The MAC shows, without stored state, that even a
 * long-spent token was issued here. Each secret is a keyed hash of the previous token, so
 * every node derives the same successor.
 */
public final class RefreshTokenCodec {

	private static final Pattern FORMAT = Pattern.compile("(([\\w-]{1,64})\\.(\\d{1,15})\\.[\\w-]{32})\\.([\\w-]{22})");

	private static final int SECRET_LENGTH = 32;

	private static final int MAC_LENGTH = 22;

	private final Sealer sealer;

	private final PairwiseSessionIds pairwiseIds;

	public RefreshTokenCodec(Sealer sealer) {
		this.sealer = sealer;
		this.pairwiseIds = new PairwiseSessionIds(sealer);
	}

	public CodeOrRefreshToken newCode(String sessionId, boolean pairwise) {
		return create(sessionId, pairwise, 0, Bytes.randomText(SECRET_LENGTH));
	}

	public CodeOrRefreshToken successor(CodeOrRefreshToken token) {
		return create(token.sessionId(), token.isPairwise(), token.generation() + 1,
				this.sealer.hash("ticket successor", token.value()));
	}

	/**
	 * Empty for a value that was not issued here. An OpenAuth refresh token maps to the
	 * first token of its imported session; it has no MAC, and is valid only if that
	 * session exists.
	 */
	public Optional<CodeOrRefreshToken> parse(String text) {
		if (text.contains(":")) {
			return ImportedSessionRepository.idOf(text)
				.map((id) -> create(id, false, 1, this.sealer.hash("adopted ticket", text)));
		}
		Matcher parts = FORMAT.matcher(text);
		return (parts.matches() && Bytes.constantTimeEquals(mac(parts.group(1)), parts.group(4))) ? Optional
			.of(new CodeOrRefreshToken(this.pairwiseIds.decode(parts.group(2)), Long.parseLong(parts.group(3)), text))
				: Optional.empty();
	}

	public String hash(CodeOrRefreshToken token) {
		return this.sealer.hash("stored ticket", token.value());
	}

	/**
	 * Whether the token is the session's current one or a predecessor of it. The chain
	 * begins with a random code, so the issuer's keys alone cannot forge a token.
	 */
	public boolean isInChain(CodeOrRefreshToken token, RefreshTokenRotation rotation) {
		CodeOrRefreshToken newest = token;
		while (newest.generation() < rotation.generation()) {
			newest = successor(newest);
		}
		return Bytes.constantTimeEquals(rotation.hash(), hash(newest));
	}

	private CodeOrRefreshToken create(String sessionId, boolean pairwise, long generation, String secret) {
		String body = (pairwise ? this.pairwiseIds.encode(sessionId) : sessionId) + "." + generation + "."
				+ secret.substring(0, SECRET_LENGTH);
		return new CodeOrRefreshToken(sessionId, generation, body + "." + mac(body));
	}

	private String mac(String body) {
		return this.sealer.hash("ticket proof", body).substring(0, MAC_LENGTH);
	}

}
