package dev.authstarter.issuer.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import dev.authstarter.issuer.TokenContext;
import dev.authstarter.issuer.TokenCustomizer;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/** Runs the standard claims' customizer, and then the {@link TokenCustomizer} beans. */
public final class TokenCustomizers {

	private final TokenCustomizer standardClaims;

	/** Resolved on first use, so that a customizer may depend on any bean. */
	private final Supplier<List<TokenCustomizer>> beans;

	private final SessionCodec codec;

	TokenCustomizers(ObjectProvider<TokenCustomizer> beans, ClientRegistry clients, SessionCodec codec) {
		this.standardClaims = new StandardClaimsCustomizer(clients);
		this.beans = SingletonSupplier.of(() -> beans.orderedStream().toList());
		this.codec = codec;
	}

	public Map<String, @Nullable Object> claims(TokenContext.TokenType type, SessionRow row, List<String> scopes) {
		DefaultTokenContext context = new DefaultTokenContext(type, row, scopes, this.codec, new LinkedHashMap<>());
		this.standardClaims.customize(context);
		this.beans.get().forEach((customizer) -> customizer.customize(context));
		return new LinkedHashMap<>(context.custom());
	}

}
