"""The nodes, and conversions between messages and the model. Nothing else imports rclpy."""
