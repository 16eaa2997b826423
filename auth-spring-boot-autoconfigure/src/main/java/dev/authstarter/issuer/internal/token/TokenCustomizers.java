package dev.authstarter.issuer.internal.token;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import dev.authstarter.issuer.TokenContext;
import dev.authstarter.issuer.TokenCustomizer;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import org.jspecify.annotations.Nullable;

/** Runs the {@link TokenCustomizer} beans. */
public final class TokenCustomizers {

	private final Supplier<List<TokenCustomizer>> customizers;

	private final SessionCodec codec;

	public TokenCustomizers(Supplier<List<TokenCustomizer>> customizers, SessionCodec codec) {
		this.customizers = customizers;
		this.codec = codec;
	}

	/** A new map of the custom claims, to which the caller adds the reserved ones. */
	public Map<String, @Nullable Object> claims(TokenContext.TokenType type, SessionRow row, List<String> scopes) {
		DefaultTokenContext context = new DefaultTokenContext(type, row, scopes, this.codec, new LinkedHashMap<>());
		this.customizers.get().forEach((customizer) -> customizer.customize(context));
		return new LinkedHashMap<>(context.custom());
	}

}
