package dev.authstarter.authorizedclient.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.StoredIdentity;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.oauth2.client.OAuth2AuthorizeRequest;
import org.springframework.security.oauth2.client.web.client.RequestAttributePrincipalResolver;
import org.springframework.util.Assert;

/**
 * Decides whose tokens a principal may use. A name alone never decides, since another
 * login's user could choose one that equals a subject.
 */
final class TokenOwnerResolver {

	/** Their {@code principal(String)} methods create an anonymous class. */
	private static final List<Class<?>> NAMED_PRINCIPAL_FACTORIES = List.of(OAuth2AuthorizeRequest.Builder.class,
			RequestAttributePrincipalResolver.class);

	private final SessionRepository sessions;

	private final SessionCodec codec;

	private final SecurityContextHolderStrategy contexts;

	TokenOwnerResolver(SessionRepository sessions, SessionCodec codec,
			ObjectProvider<SecurityContextHolderStrategy> contexts) {
		this.contexts = contexts.getIfUnique(SecurityContextHolder::getContextHolderStrategy);
		this.sessions = sessions;
		this.codec = codec;
	}

	Optional<TokenOwner> resolve(Authentication principal) {
		if (principal instanceof SessionAuthentication authentication) {
			// The session is null after deserialization.
			return Optional.ofNullable(authentication.session())
				.flatMap((session) -> findCurrent(session.id()))
				.filter(TokenOwnerResolver::isUsersOwn)
				.map(this::ownerOf);
		}
		if (!isGivenByName(principal)) {
			return Optional.empty();
		}
		rejectUsername(principal.getName());
		return Optional.of(new TokenOwner(principal.getName(), true, null));
	}

	/** A WebSocket or a task keeps its first session, even after a step-up. */
	private Optional<SessionRow> findCurrent(String id) {
		return this.sessions.findById(id)
			.or(() -> Optional.ofNullable(this.sessions.lineages().findCurrent(List.of(id)).get(id)));
	}

	/**
	 * With Spring's own manager it is usual to pass {@code Authentication.getName()}. A
	 * user who chose another's subject as their user name would then get their tokens.
	 */
	private void rejectUsername(String name) {
		if (this.contexts.getContext().getAuthentication() instanceof SessionAuthentication current
				&& current.getName().equals(name)) {
			Assert.isTrue(current.session() != null && current.session().subject().equals(name),
					"The principal is the signed-in user's name, which is not their subject. "
							+ "Pass the Authentication itself, or Session.subject()");
		}
	}

	/** Whether the application's code has named the subject, as a job does. */
	static boolean isGivenByName(Authentication principal) {
		return NAMED_PRINCIPAL_FACTORIES.stream()
			.anyMatch((factory) -> principal.getClass().getName().startsWith(factory.getName() + "$"));
	}

	/** An API key and a machine client are bearer tokens without a user's identity. */
	private static boolean isUsersOwn(SessionRow row) {
		return (row.delivery() == SessionRow.Delivery.COOKIE || row.source().identity() != null)
				&& Grant.of(row).filter(Grant::isThirdParty).isEmpty() && !row.actsForAnotherSubject();
	}

	/**
	 * A hashed subject changes with its record, so its tokens stay under the first one.
	 */
	private TokenOwner ownerOf(SessionRow row) {
		boolean stable = this.codec.hasStableSubject(row);
		SessionRow.Ancestry original = row.ancestry();
		return new TokenOwner((stable || original == null) ? row.subject() : original.subject(), stable,
				StoredIdentity.of(row).orElse(null));
	}

}
