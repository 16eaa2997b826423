-- The passwords are ada-password, grace-password and alan-password.
insert into users (username, password, enabled, full_name, email) values
	('ada', '$2a$10$rsJ5nIOMGu1kNlTMUrirg.sMI7jTtPXIoKoIW1cooey4d7FhdK3Wi', true, 'Ada Lovelace', 'ada@example.com'),
	('grace', '$2a$10$Tj.rDNtTllNn4wfajg1ENeM7Gh2CkE3AbxP3fRdb/NPZZnnjD3aEK', true, 'Grace Hopper', 'grace@example.com'),
	('alan', '$2a$10$sC0ISpSbhJvFtai/o02Es.Zwp9VSUwlLhb7Ws4fB5T9xNuUg5d/JO', true, 'Alan Turing', 'alan@example.com');

insert into authorities (username, authority) values
	('ada', 'ROLE_USER'),
	('grace', 'ROLE_USER'),
	('grace', 'ROLE_ADMIN'),
	('alan', 'ROLE_USER');

insert into notices (author, text) values
	('grace', 'The office is closed on Friday.'),
	('alan', 'Chess in the canteen at noon.');
