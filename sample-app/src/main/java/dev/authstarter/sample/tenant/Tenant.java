package dev.authstarter.sample.tenant;

/** A customer's server. It may prove addresses in the customer's domain only. */
public record Tenant(String id, String domain, String issuer, String clientId, String clientSecret) {

	@Override
	public String toString() {
		return "Tenant[" + this.id + "]";
	}

}
