package com.example.existing;

import java.security.Principal;
import java.util.List;
import java.util.Set;

import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.simp.SimpMessagingTemplate;
import org.springframework.stereotype.Controller;

@Controller
class ChatController {

	private final SimpMessagingTemplate messages;

	ChatController(SimpMessagingTemplate messages) {
		this.messages = messages;
	}

	/** The sender gets a copy, so that all of their tabs show the conversation. */
	@MessageMapping("/chat")
	void send(Draft draft, Principal sender) {
		ChatMessage message = new ChatMessage(sender.getName(), draft.to(), draft.text());
		for (String username : Set.copyOf(List.of(message.from(), message.to()))) {
			this.messages.convertAndSendToUser(username, "/queue/chat", message);
		}
	}

	record Draft(String to, String text) {
	}

	record ChatMessage(String from, String to, String text) {
	}

}
