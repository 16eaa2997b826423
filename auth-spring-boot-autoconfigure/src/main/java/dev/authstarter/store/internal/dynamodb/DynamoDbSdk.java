package dev.authstarter.store.internal.dynamodb;

import dev.authstarter.internal.SetupException;

import org.springframework.util.ClassUtils;

/** The one class of this package that loads without the AWS SDK. */
public final class DynamoDbSdk {

	private DynamoDbSdk() {
	}

	/**
	 * Stops start-up if the SDK is missing.
	 * @param user what needs the SDK, as the subject of an error message
	 */
	public static void require(String user) {
		if (!ClassUtils.isPresent("software.amazon.awssdk.services.dynamodb.DynamoDbClient",
				DynamoDbSdk.class.getClassLoader())) {
			throw new SetupException(user + " needs the AWS SDK for DynamoDB, which is not on the class path.",
					"Add software.amazon.awssdk:dynamodb.");
		}
	}

}
