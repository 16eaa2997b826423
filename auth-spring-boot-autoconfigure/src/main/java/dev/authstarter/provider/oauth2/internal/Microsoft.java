package dev.authstarter.provider.oauth2.internal;

import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.remote.ClaimPaths;

/**
 * One set of keys signs for all of Microsoft's tenants, so a token's {@code tid} decides
 * which issuer it must name and whether it may come in.
 */
public final class Microsoft implements Dialect {

	public static final String TENANT_ID = "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}";

	private static final String PERSONAL_ACCOUNTS = "9188040d-6c67-4c5b-b112-36a304b66dad";

	private static final Set<String> ANY_TENANT = Set.of("{tenantid}", "common", "organizations", "consumers");

	private final String base;

	private final String tenant;

	private final Set<String> allowedTenants;

	Microsoft(String base, String tenant, Set<String> allowedTenants) {
		this.base = base;
		this.tenant = tenant;
		this.allowedTenants = allowedTenants;
	}

	/** The metadata of a tenant that is set by its domain names it by its id. */
	@Override
	public boolean isOwnIssuer(String named) {
		return named.matches(Pattern.quote(this.base) + "/" + TENANT_ID + "/v2\\.0")
				|| (ANY_TENANT.contains(this.tenant) && named.equals(issuer("{tenantid}")));
	}

	@Override
	public String tokenIssuer(String serverIssuer, Map<String, Object> claims) {
		String own = issuer(tenantOf(claims));
		if (!own.equals(serverIssuer) && ANY_TENANT.stream().map(this::issuer).noneMatch(serverIssuer::equals)) {
			throw IdTokenVerifier.invalid("is from another tenant: " + tenantOf(claims));
		}
		return own;
	}

	/** An object id is unique only within its tenant. */
	@Override
	public Identity finish(Identity identity, Ending ending) {
		String id = tenantOf(identity.claims());
		if (!admits(id) || (!this.allowedTenants.isEmpty() && !this.allowedTenants.contains(id))) {
			throw new SignInException(ErrorCodes.NOT_ALLOWED,
					"The settings 'tenant' and 'allowed-tenants' do not admit the tenant " + id);
		}
		return Identity.withSubject(id + ":" + identity.subject())
			.provenEmail(identity.email().orElse(null))
			.name(identity.name().orElse(null))
			.picture(identity.picture().orElse(null))
			.claims(identity.claims())
			.tokens(identity.tokens())
			.build();
	}

	private boolean admits(String id) {
		return switch (this.tenant) {
			case "organizations" -> !id.equals(PERSONAL_ACCOUNTS);
			case "consumers" -> id.equals(PERSONAL_ACCOUNTS);
			default -> !this.tenant.matches(TENANT_ID) || this.tenant.equals(id);
		};
	}

	private String issuer(String tenantId) {
		return this.base + "/" + tenantId + "/v2.0";
	}

	private static String tenantOf(Map<String, Object> claims) {
		return ClaimPaths.text(claims, "tid")
			.filter((id) -> id.matches(TENANT_ID))
			.orElseThrow(() -> IdTokenVerifier.invalid("has no tenant id"));
	}

}
